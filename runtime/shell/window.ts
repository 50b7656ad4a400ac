import type { Rect } from "../../bridge/htmltoapp.d.ts";

export type { Rect };
export type Size = Pick<Rect, "width" | "height">;

/** `x` and `y` are the window's outer corner, and the size is the page's. Without a corner, the window is centred. */
export type Placement = Partial<Rect> & Size;

export interface WindowState {
  bounds: Rect;
  maximized: boolean;
  minimized: boolean;
  fullscreen: boolean;
}

export interface WindowEvents {
  /** The user wants to close the window. It stays open unless the core closes it. */
  closeRequested(): void;
  /** The window has closed with no chance to object, as when a browser closes a tab. */
  closed(): void;
  /** It moved, or changed its size or state. */
  changed(): void;
  focusChanged(hasFocus: boolean): void;
  /** The user wants another tab beside this one. The window that is shown during this call becomes it. */
  newTabRequested(): void;
}

export interface WindowShell {
  /** Makes the window, not yet shown, with its look. */
  create(events: WindowEvents): void;
  /** Shows the window and brings it and the app to the front. */
  show(): void;
  hide(): void;
  setTitle(title: string): void;
  place(placement: Placement): void;
  /** Limits the size of the page. */
  setLimits(least: Size, most: Size): void;
  setResizable(resizable: boolean): void;
  minimize(): void;
  setMaximized(maximized: boolean): void;
  setFullscreen(fullscreen: boolean): void;
  setAlwaysOnTop(onTop: boolean): void;
  /** Marks the window as the platform does for unsaved changes. */
  setEdited(edited: boolean): void;
  /** Shows which file the window holds, where the platform does that. Empty for none. */
  setRepresentedPath?(path: string): void;
  /** Has the window follow the pointer for as long as its button is down. */
  startDrag(): void;
  /** Calls `action` when the window is next neither hidden nor minimized, perhaps at once. No action waits twice. */
  whenVisible(action: () => void): void;
  state(): WindowState;
}
