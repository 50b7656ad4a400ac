/** A banner about the connection. It leaves the page usable, so that work can be copied out. */
import { addOverlay, element } from "./overlay.ts";

let shown: { text: string; host: HTMLElement } | undefined;

/** Replaces the current banner. A failure is highlighted, and a screen reader announces it at once. */
export function showNotice(text: string | undefined, { isFailure = false } = {}): void {
  if (text === shown?.text) return;
  shown?.host.remove();
  shown = undefined;
  if (text === undefined) return;
  const notice = element("div", { class: "notice", role: isFailure ? "alert" : "status" }, text);
  shown = { text, host: addOverlay(notice) };
}
