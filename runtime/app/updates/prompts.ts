/** The user's side of updates: the menu items, the daily check, and the question before anything is installed. */
import * as v from "valibot";
import type { Update } from "../../../bridge/htmltoapp.d.ts";
import { logError } from "../../process/log.ts";
import type { MenuItem } from "../../shell/mod.ts";
import type { AppContext } from "../context.ts";
import type { Installer } from "./installer.ts";

const AFTER_LAUNCH_MS = 30_000;
const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
/** How much of the release notes is shown, since a dialog does not scroll. */
const NOTES_SHOWN = { lines: 15, characters: 900 };
const BUTTONS = { install: 0, later: 1, skip: 2 } as const;

const Choices = v.object({ isAutomatic: v.boolean(), checkedAt: v.number(), skipped: v.optional(v.string()) });

function sizeText(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function shortened(notes: string): string {
  const start = notes.split("\n").slice(0, NOTES_SHOWN.lines).join("\n").slice(0, NOTES_SHOWN.characters);
  return start === notes ? notes : `${start.toWellFormed()}…`;
}

export function setUpPrompts(
  { manifest: { name, version }, shell: { application }, windows, store }: AppContext,
  installer: Installer,
  refreshMenus: () => void,
): { start(): void; menuItems(): MenuItem[] } {
  const choices = store.read("updates", Choices) ?? { isAutomatic: true, checkedAt: 0 };
  /** Who started the current check. It is set until the check's question is answered. */
  let prompting: "automatic" | "asked" | undefined;

  function remember(changes: Partial<typeof choices>): void {
    Object.assign(choices, changes);
    store.save("updates", () => choices);
  }

  function install(): void {
    installer.install((error) => {
      if (error instanceof Error) windows.dialogs.tell(`${name} was not updated`, `${error.message}.`);
      else installer.relaunch();
    });
  }

  function offer(update: Update): void {
    const download = update.size > 0 ? `The download is ${sizeText(update.size)}.` : "There is nothing to download.";
    const facts = `You have ${version}. ${download}`;
    windows.dialogs.ask({
      title: `${name} ${update.version} is available`,
      message: update.notes ? `${facts}\n\n${shortened(update.notes)}` : facts,
      buttons: ["Install and Relaunch", "Later", "Skip This Version"],
      cancel: BUTTONS.later,
    }, ({ button }) => {
      prompting = undefined;
      if (button === BUTTONS.install) install();
      if (button === BUTTONS.skip) remember({ skipped: update.version });
    });
  }

  function hear(result: Update | null | Error): void {
    const wasAsked = prompting === "asked";
    const isOffered = result !== null && !(result instanceof Error) && (wasAsked || result.version !== choices.skipped);
    const isTaken = installer.isInstalling || installer.isInstalled;
    if (isOffered && !isTaken) return offer(result);
    prompting = undefined;
    if (result instanceof Error) {
      if (wasAsked) windows.dialogs.tell("Cannot check for updates", `${result.message}.`);
      else logError(`Cannot check for updates: ${result.message}`);
    } else if (result === null && wasAsked) {
      windows.dialogs.tell(`${name} is up to date`, `${version} is the newest version.`);
    }
  }

  function check(kind: "automatic" | "asked"): void {
    const isUnderWay = prompting !== undefined;
    if (!isUnderWay || kind === "asked") prompting = kind;
    if (isUnderWay) return;
    remember({ checkedAt: Date.now() });
    installer.check(hear);
  }

  /** Compares the clock each hour, since a long timer would stop while the machine sleeps. */
  function checkIfDue(): void {
    application.after(HOUR_MS, checkIfDue);
    if (choices.isAutomatic && Math.abs(Date.now() - choices.checkedAt) >= DAY_MS) check("automatic");
  }

  function toggleAutomatic(): void {
    remember({ isAutomatic: !choices.isAutomatic });
    refreshMenus();
  }

  function mainItem(): MenuItem {
    if (installer.isInstalling) return { title: "Installing the Update…", disabled: true };
    if (installer.isInstalled) return { title: "Relaunch to Update", action: () => installer.relaunch() };
    return { title: "Check for Updates…", action: () => check("asked") };
  }

  return {
    start: () => void application.after(AFTER_LAUNCH_MS, checkIfDue),
    menuItems: () => [
      mainItem(),
      { title: "Check for Updates Automatically", checked: choices.isAutomatic, action: toggleAutomatic },
    ],
  };
}
