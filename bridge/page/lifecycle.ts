/** Sends a page the events on which it objects or saves, which a closing webview does not send. */
import type { App, AppWindow } from "../htmltoapp.d.ts";
import type { Channel } from "./channel.ts";
import { Listeners } from "./listeners.ts";
import { watchSaves } from "./files/saving.ts";

type LifecycleApi =
  & Pick<App, "onBeforeQuit">
  & Pick<AppWindow, "onCloseRequested" | "onSaveRequested" | "setDocumentEdited">;

/** How often a page that is being waited for shows the runtime that it does not hang. */
const HEARTBEAT_MS = 1000;

function objectsToUnloading(): boolean {
  const event = document.createEvent("BeforeUnloadEvent");
  event.initEvent("beforeunload", false, true);
  return !dispatchEvent(event) || Boolean(event.returnValue);
}

function reportSaving(channel: Channel): void {
  let isSaving = false;
  const report = (): void => void channel.call("page.saving", isSaving).catch(() => {});
  const saves = watchSaves((given) => {
    isSaving = given;
    report();
  });
  channel.on("page.finishSaving", async () => {
    const heartbeat = setInterval(report, HEARTBEAT_MS);
    await saves.whenIdle();
    clearInterval(heartbeat);
  });
  if (channel.state.app.platform !== "browser") return;
  // Nothing can hold a browser's tab back, but the browser can ask its user.
  addEventListener("beforeunload", (event) => {
    if (event.isTrusted && saves.isBusy) event.preventDefault();
  });
}

export function relayLifecycle(channel: Channel): LifecycleApi {
  const beforeClose = new Listeners<[]>();
  const beforeQuit = new Listeners<[]>();
  const savers = new Listeners<[]>();
  const object = (event: Event): void => event.preventDefault();

  // WebKit's own `close` ends the page and its storage before the shell hears of it, when nobody can object any more.
  self.close = () => void channel.call("window.close", null);

  reportSaving(channel);
  channel.on("page.mayLeave", async ({ closes, quits, unloads }) => {
    if ((closes && !await beforeClose.allAgree()) || (quits && !await beforeQuit.allAgree())) return "no";
    if (!unloads || !objectsToUnloading()) return "yes";
    return savers.isEmpty ? "unsaved" : "saveable";
  });
  channel.on("page.save", () => savers.allSucceed());
  channel.on("page.unload", () => {
    dispatchEvent(new PageTransitionEvent("pagehide"));
    Object.defineProperties(document, { visibilityState: { value: "hidden" }, hidden: { value: true } });
    document.dispatchEvent(new Event("visibilitychange", { bubbles: true }));
    dispatchEvent(new Event("unload"));
    // WebKit hands storage writes to another process; a round trip through it shows that they have arrived.
    return indexedDB.databases().then(() => {});
  });
  return {
    onBeforeQuit: beforeQuit.add,
    onCloseRequested: beforeClose.add,
    onSaveRequested: savers.add,
    setDocumentEdited(on): Promise<void> {
      // The listener makes reloading and following a link ask too.
      if (on === true) addEventListener("beforeunload", object);
      if (on === false) removeEventListener("beforeunload", object);
      return channel.call("window.setEdited", on);
    },
  };
}
