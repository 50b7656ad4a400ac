/** The window's settings from the build, and the page's control over it. */
import * as v from "valibot";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import { Nothing, points, SIDE, WindowSide } from "../../guards/arguments.ts";
import type { Rect, Size, WindowEvents, WindowFeatures } from "../../shell/mod.ts";
import type { WindowContext } from "../context.ts";
import { placeWindow, popupPlacement, reachablePlacement, settingsOf } from "./placement.ts";

const coordinate = v.optional(points(-1e5, 1e5));
const side = v.optional(WindowSide);
const Limit = v.object({ width: points(0, SIDE.most), height: points(0, SIDE.most) });

export interface Bounds {
  events: Pick<WindowEvents, "changed" | "focusChanged">;
  /** For a window that a page has opened, before it is shown. */
  placeAsAsked(features: WindowFeatures): void;
  /** Call once the window has its menus, and before it is shown. */
  start(): void;
}

const orElse = ({ width, height }: Size, side: number): Size => ({ width: width || side, height: height || side });

export function setUpBounds(context: WindowContext): Bounds {
  const { app: { windows, shell: { application, desktop } }, shell: { window }, page, self } = context;
  const settings = settingsOf(context);
  let least = orElse({ width: settings.minWidth ?? 0, height: settings.minHeight ?? 0 }, SIDE.least);
  let most: Size = { width: SIDE.most, height: SIDE.most };
  let last: Rect | undefined;
  let remember = (): void => {};

  function place(changes: Partial<Rect>): void {
    const wanted = { ...window.state().bounds, ...changes };
    for (const key of ["width", "height"] as const) {
      wanted[key] = Math.min(most[key], Math.max(least[key], wanted[key]));
    }
    const { x, y } = reachablePlacement(wanted, desktop.screens().map(({ workArea }) => workArea));
    window.place({ ...wanted, x, y });
  }

  function limit(newLeast: Size, newMost: Size): void {
    if (newLeast.width > newMost.width || newLeast.height > newMost.height) {
      throw new BridgeError("invalid-argument", "The minimum size must not exceed the maximum");
    }
    least = newLeast;
    most = newMost;
    window.setLimits(least, most);
    const { width, height } = window.state().bounds;
    if (width < least.width || height < least.height || width > most.width || height > most.height) place({});
  }

  function restore(): void {
    const { minimized, fullscreen } = window.state();
    if (minimized) window.show();
    else if (fullscreen) window.setFullscreen(false);
    else window.setMaximized(false);
  }

  page.setState({ hasDragRegions: settings.titleBar === "hidden" });
  page.handle("window.getBounds", Nothing, () => window.state().bounds);
  page.handle("window.setBounds", v.object({ x: coordinate, y: coordinate, width: side, height: side }), place);
  page.handle("window.center", Nothing, () => place({ x: undefined, y: undefined }));
  page.handle("window.setMinSize", Limit, (size) => limit(orElse(size, SIDE.least), most));
  page.handle("window.setMaxSize", Limit, (size) => limit(least, orElse(size, SIDE.most)));
  page.handle("window.setResizable", v.boolean(), (on) => window.setResizable(on));
  page.handle("window.minimize", Nothing, () => window.minimize());
  page.handle("window.maximize", Nothing, () => window.setMaximized(true));
  page.handle("window.toggleMaximized", Nothing, () => window.setMaximized(!window.state().maximized));
  page.handle("window.restore", Nothing, restore);
  page.handle("window.setFullscreen", v.boolean(), (on) => window.setFullscreen(on));
  page.handle("window.setAlwaysOnTop", v.boolean(), (on) => window.setAlwaysOnTop(on));
  page.handle("window.screens", Nothing, () => desktop.screens());
  page.handle("window.startDrag", Nothing, () => window.startDrag());

  return {
    events: {
      changed(): void {
        remember();
        const before = last;
        const { bounds } = window.state();
        if (!before) return;
        last = bounds;
        if (bounds.x !== before.x || bounds.y !== before.y) page.emit("window.event", { event: "move", bounds });
        if (bounds.width !== before.width || bounds.height !== before.height) {
          page.emit("window.event", { event: "resize", bounds });
        }
      },
      focusChanged(hasFocus): void {
        if (hasFocus) windows.moveToFront(self());
        page.emit("window.event", { event: hasFocus ? "focus" : "blur", bounds: window.state().bounds });
      },
    },
    placeAsAsked(features): void {
      window.place(popupPlacement(context, features));
      last = window.state().bounds;
    },
    start(): void {
      window.setLimits(least, most);
      remember = placeWindow(context, settings);
      last = window.state().bounds;
      if (settings.fixedSize) window.setResizable(false);
      if (settings.alwaysOnTop) window.setAlwaysOnTop(true);
      // Enter full screen only once the window is on the screen.
      if (settings.fullscreen) {
        application.after(0, () => {
          if (self().isOpen()) window.setFullscreen(true);
        });
      }
    },
  };
}
