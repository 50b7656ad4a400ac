/** The script that `serve` puts first in each page. It does for the bridge what a webview's shell does. */
import { SECRET_PARAMETER } from "../../../common/manifest/serve.ts";
import type { EndReason, Question, Shortcut, ToTab } from "../../browser/protocol.ts";
import { type CallMessage, FRAME_HOOK, MESSAGE_HANDLER, type PageStart } from "../../protocol/messages.ts";
import { arrive, keepWindowForNextDocument } from "./arrival.ts";
import { showMenu } from "./context_menu.ts";
import { showFilePanel } from "./file_panel.ts";
import { showMessage } from "./message_dialog.ts";
import { showNotice } from "./notice.ts";
import { openTab } from "./opening.ts";
import type { Shown } from "./overlay.ts";
import { watchShortcuts } from "./shortcuts.ts";
import { ShellSocket } from "./socket.ts";
import { TabReporter } from "./tab_state.ts";
import { watchTyping } from "./typing.ts";

/** The compiler wraps the bridge's own script in this. `webkit` stands in for WebKit's global, and the page has none. */
declare function installBridge(origin: string, start: PageStart, webkit: object): void;

/** The calls that may be part of a save. Others, such as setting the title, come with every key. */
const FILE_WORK = /^(backend|content|drafts|fs|handles)\.|^dialog\.save$/;

/** The browser's own functions, saved before the bridge replaces them. */
const browser = { close: close.bind(self), focus: focus.bind(self) };

function show(question: Question, socket: ShellSocket): Shown {
  if (question.kind === "message") return showMessage(question);
  if (question.kind === "menu") return showMenu(question);
  return showFilePanel(question, {
    list: async (folder) => JSON.parse(await socket.request({ type: "list", folder })),
    exists: async (path) => JSON.parse(await socket.request({ type: "exists", path })),
  });
}

function setFullscreen(on: boolean): void {
  const change = on ? document.documentElement.requestFullscreen() : document.exitFullscreen();
  // A browser allows full screen only after a click or a key.
  change.catch(() => {});
}

/**
 * Removes the secret from the address bar. It is still there only if a service worker answered instead of the server.
 */
function hideSecret(): void {
  const url = new URL(location.href);
  if (!url.searchParams.has(SECRET_PARAMETER)) return;
  url.searchParams.delete(SECRET_PARAMETER);
  history.replaceState(history.state, "", url);
}

function noticeFor(reason: EndReason | "forgotten", name: string): string {
  if (reason === "closed") return "This window is closed.";
  if (reason === "quit") return `${name} has quit.`;
  const [cause, remedy] = reason === "stopped"
    ? [`${name} was stopped`, "start serve again and open the address that it prints"]
    : [`This tab has lost ${name}`, "reload the tab"];
  return `${cause}, so nothing can be saved. Copy any unsaved work, and then ${remedy}.`;
}

function connectTab(): void {
  const welcome = arrive();
  const { name } = welcome.start.state.app;
  const socket = new ShellSocket(welcome.connection, { message: receive, status: showStatus });
  const reporter = new TabReporter(socket);
  const setShortcuts = watchShortcuts(chooseShortcut);
  const showAfterTyping = watchTyping();
  const questions = new Map<number, Shown>();
  let endedBy: EndReason | "forgotten" | undefined;

  function showStatus(status: "connected" | "reconnecting" | "forgotten"): void {
    if (status === "connected") showNotice(undefined);
    else if (status === "reconnecting") showNotice(`Reconnecting to ${name}… Nothing is saved until then.`);
    else end("forgotten");
  }

  /** Shows a failure in an overlay, since the page's own dialogs need the app too. */
  function showFailure(): void {
    if (endedBy) showNotice(`That did not work. ${noticeFor(endedBy, name)}`, { isFailure: true });
  }

  function chooseShortcut(id: Shortcut["id"]): void {
    if (endedBy) showFailure();
    else socket.send({ type: "shortcut", id });
  }

  /** Once the connection has ended, the page's calls reject. The bridge's own wait for events just stops. */
  function afterEnd(json: string, error: Error): string {
    const { method }: CallMessage = JSON.parse(json);
    if (method === "page.listen") return JSON.stringify({ result: null });
    if (FILE_WORK.test(method)) showFailure();
    throw error;
  }

  async function ask(id: number, question: Question): Promise<void> {
    const shown = showAfterTyping(() => show(question, socket));
    questions.set(id, shown);
    const answer = await shown.answer;
    questions.delete(id);
    socket.send({ type: "answer", question: id, answer });
  }

  function end(reason: EndReason | "forgotten"): void {
    endedBy = reason;
    const notice = noticeFor(reason, name);
    socket.close(notice);
    for (const shown of questions.values()) shown.dismiss();
    showNotice(notice);
    // A browser lets a script close only some tabs.
    if (reason === "closed") browser.close();
  }

  function receive(message: ToTab): void {
    switch (message.type) {
      case "ask":
        return void ask(message.id, message.question);
      case "dismiss":
        return questions.get(message.id)?.dismiss();
      case "shortcuts":
        return setShortcuts(message.shortcuts);
      case "title":
        return reporter.setTitle(message.title);
      case "fullscreen":
        return setFullscreen(message.on);
      case "focus":
        return browser.focus();
      case "go":
        return history.go(message.steps);
      case "open":
        return void openTab(message.opening, socket);
      case "end":
        return end(message.reason);
    }
  }

  addEventListener("beforeunload", (event) => {
    const wasUserAsked = endedBy === "closed" || endedBy === "quit";
    if (wasUserAsked) event.stopImmediatePropagation();
  }, true);
  for (const type of ["pagehide", "unload"]) {
    // The bridge has already sent these events to the page.
    addEventListener(type, (event) => endedBy && endedBy !== "forgotten" && event.stopImmediatePropagation(), true);
  }
  addEventListener("pagehide", ({ isTrusted }) => {
    if (!isTrusted) return;
    keepWindowForNextDocument(welcome.window);
    socket.send({ type: "leaving" });
  }, true);
  // A page from the back-forward cache has no connection, and perhaps no window.
  addEventListener("pageshow", ({ persisted, isTrusted }) => persisted && isTrusted && location.reload(), true);

  hideSecret();
  // Chrome's own `launchQueue` is read-only, and knows nothing of the app's items.
  Reflect.deleteProperty(self, "launchQueue");
  const postMessage = (json: string): Promise<string> =>
    socket.request({ type: "call", json }).catch((error) => afterEnd(json, error));
  installBridge(origin, welcome.start, { messageHandlers: { [MESSAGE_HANDLER]: { postMessage } } });
}

function patchFrame(): void {
  try {
    Reflect.get(top!, Symbol.for(FRAME_HOOK))(self);
  } catch {
    // The frame is sandboxed, or the main frame has no bridge.
  }
}

// A framework that takes over the page's markup expects no element of ours.
document.currentScript?.remove();
if (self !== top) patchFrame();
else if (origin !== "null" && !(Symbol.for(FRAME_HOOK) in self)) connectTab();
