/** Opens a tab for the app: one of its windows, or a link. */
import { TAB_NAME_PREFIX, type TabOpening } from "../../browser/protocol.ts";
import { showMessage } from "./message_dialog.ts";
import type { ShellSocket } from "./socket.ts";

/** Saved before the bridge or the page's scripts can replace it. */
const openWindow = open.bind(self);

/** Returns false if the browser blocked the tab. `noopener` is not used, since it would hide that. */
function tryOpening({ url, window }: TabOpening): boolean {
  const tab = openWindow(url, window === undefined ? "_blank" : TAB_NAME_PREFIX + window);
  if (tab) tab.opener = null;
  return tab !== null;
}

/** A browser opens a tab only after a click or a key, so the user may have to be asked for one. */
export async function openTab(opening: TabOpening, socket: ShellSocket): Promise<void> {
  if (tryOpening(opening)) return;
  const question = { title: "Open a new tab?", message: opening.url, buttons: ["Open", "Cancel"], cancel: 1 };
  const isOpen = await showMessage(question).answer === 0 && tryOpening(opening);
  if (!isOpen && opening.window !== undefined) socket.send({ type: "notOpened", window: opening.window });
}
