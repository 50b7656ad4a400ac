/** What each of a window's capabilities is given. */
import type { App } from "../app/mod.ts";
import type { AppWindow, WindowRequest } from "../app/windows.ts";
import type { DialogQueue } from "../dialogs/queue.ts";
import type { PageLink } from "../page/link.ts";
import type { WindowParts } from "../shell/mod.ts";

export interface WindowContext {
  readonly app: App;
  readonly request: WindowRequest;
  readonly shell: WindowParts;
  readonly page: PageLink;
  readonly dialogs: DialogQueue;
  /** The window as the app knows it. It exists once every capability is set up. */
  self(): AppWindow;
  /** Closes and frees the window, with no question. */
  close(): void;
  /** Closes the window and opens a new one in its place, after another site has closed or replaced its page. */
  replace(): void;
}
