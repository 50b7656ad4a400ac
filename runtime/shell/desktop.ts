import type { Screen } from "../../bridge/htmltoapp.d.ts";

export type { Screen };

/** The app's Dock icon, the screens, and the desktop's other programs. */
export interface DesktopShell {
  /** The primary screen first. */
  screens(): Screen[];
  setInDock(inDock: boolean): void;
  /** Empty text removes the badge. The badge is kept while the app is out of the Dock. */
  setBadge(text: string): void;
  /** Hands a link to the default browser or mail program. */
  openExternal(url: string): void;
  /** Shows a file in the file manager, where there is one. */
  reveal?(path: string): void;
}
