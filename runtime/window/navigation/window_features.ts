/** Reads the third argument of `window.open`, after the HTML standard. */
import type { WindowFeatures } from "../../shell/mod.ts";

/** A window that has all of these, and a toolbar or a location bar, is a browser's tab and no popup. */
const BARS = ["menubar", "scrollbars", "status"];

export function parseFeatures(text: string): WindowFeatures {
  const pairs = text.toLowerCase().matchAll(/([^\s,=]+)(?:\s*=[\s=]*([^\s,=]*))?/g);
  const given = new Map([...pairs].map(([, name, value = ""]) => [name, value]));
  given.delete("noopener");
  given.delete("noreferrer");

  function isOn(name: string): boolean {
    const value = given.get(name) ?? "no";
    return ["", "yes", "true"].includes(value) || Boolean(parseInt(value));
  }

  function number(name: string, alias: string): number | undefined {
    const value = parseInt(given.get(name) ?? given.get(alias) ?? "");
    return Number.isFinite(value) ? value : undefined;
  }

  const isTab = given.size === 0 || ((isOn("location") || isOn("toolbar")) && BARS.every(isOn));
  return {
    isPopup: given.has("popup") ? isOn("popup") : !isTab,
    x: number("left", "screenx"),
    y: number("top", "screeny"),
    width: number("width", "innerwidth") || undefined,
    height: number("height", "innerheight") || undefined,
  };
}
