/** Where a window opens: where the user left it, or else a step away from the one in front. */
import type { WindowSettings } from "../../../common/manifest/mod.ts";
import type { Placement, Rect, WindowFeatures } from "../../shell/mod.ts";
import type { WindowContext } from "../context.ts";
import { memoryOf } from "./remembered_bounds.ts";

/** How much of a window's top edge must be on a screen for the user to grab it. */
const GRIP = { width: 100, height: 24 } as const;
/** How far a new window stands from the one before, so that both title bars show. */
const CASCADE = 24;
/** The smallest popup that browsers allow. */
const LEAST_POPUP_SIDE = 100;

/** Keeps a placement that the user can reach. Any other is centred, at a size that fits. */
export function reachablePlacement(wanted: Placement, workAreas: Rect[]): Placement {
  const { x, y, width, height } = wanted;
  const hasGrip = (area: Rect): boolean =>
    x !== undefined && y !== undefined && y >= area.y - GRIP.height && y + GRIP.height <= area.y + area.height &&
    Math.min(x + width, area.x + area.width) - Math.max(x, area.x) >= Math.min(GRIP.width, width);
  const home = workAreas.find(hasGrip);
  const area = home ?? workAreas[0];
  if (!area) return { width, height };
  const size = { width: Math.min(width, area.width), height: Math.min(height, area.height - GRIP.height) };
  return home ? { x, y, ...size } : size;
}

/** The build's settings are for the entry page. An extra window has those that it was asked for with. */
export function settingsOf({ app: { manifest }, request }: WindowContext): WindowSettings {
  if (request.kind === "main") return manifest.window;
  if (request.kind === "document") return { ...manifest.window, fullscreen: false };
  const { width = manifest.window.width, height = manifest.window.height, resizable = true, alwaysOnTop = false } =
    request;
  const unlimited = { minWidth: undefined, minHeight: undefined, fullscreen: false, titleBar: "standard" } as const;
  return { ...manifest.window, ...unlimited, width, height, fixedSize: !resizable, alwaysOnTop };
}

function reachable({ app }: WindowContext, wanted: Placement): Placement {
  return reachablePlacement(wanted, app.shell.desktop.screens().map(({ workArea }) => workArea));
}

/** The next position in a cascade after `corner`. It starts over at the edge instead of leaving the screen. */
function nextCorner(corner: Rect, area: Rect): Rect {
  const { x, y, width, height } = corner;
  const fitsAcross = x + CASCADE + width <= area.x + area.width;
  const fitsDown = y + CASCADE + height + GRIP.height <= area.y + area.height;
  return { x: fitsAcross ? x + CASCADE : area.x, y: fitsDown ? y + CASCADE : area.y, width, height };
}

/** The first free place after the window in front. A document window takes that one's size too. */
function cascaded({ app, request, self }: WindowContext, { width, height }: WindowSettings): Partial<Rect> {
  const isExtra = request.kind === "extra";
  const others = (isExtra ? app.windows.all : app.windows.entryWindows).filter((window) => window !== self());
  const states = others.map(({ shell }) => shell.window.state());
  const [front] = states;
  if (!front || front.maximized || front.fullscreen) return {};
  const areas = app.shell.desktop.screens().map(({ workArea }) => workArea);
  const area = areas.find(({ x, width }) => front.bounds.x >= x && front.bounds.x < x + width) ?? areas[0];
  if (!area) return {};
  const isTaken = ({ x, y }: Rect): boolean => states.some(({ bounds }) => bounds.x === x && bounds.y === y);
  let place = nextCorner(isExtra ? { ...front.bounds, width, height } : front.bounds, area);
  for (let steps = 1; steps < states.length && isTaken(place); steps++) place = nextCorner(place, area);
  return place;
}

/** Places a popup. One with a size and no position is centred over its opener. */
export function popupPlacement(context: WindowContext, features: WindowFeatures): Placement {
  const from = context.request.byPage!.from;
  const asBuilt = context.app.manifest.window;
  if (!from.isOpen() || !features.isPopup) return context.shell.window.state().bounds;
  const opener = from.shell.window.state().bounds;
  const width = Math.max(LEAST_POPUP_SIDE, features.width ?? asBuilt.width);
  const height = Math.max(LEAST_POPUP_SIDE, features.height ?? asBuilt.height);
  const x = features.x ?? opener.x + Math.round((opener.width - width) / 2);
  const y = features.y ?? opener.y + Math.round((opener.height - height) / 2);
  return reachable(context, { x, y, width, height });
}

/** Places the window. Returns the function to call whenever it changes. */
export function placeWindow(context: WindowContext, settings: WindowSettings): () => void {
  const { shell: { window } } = context;
  const { width, height, minWidth = 0, minHeight = 0, fixedSize } = settings;
  const memory = memoryOf(context);
  let remembered = memory?.read();
  const wanted = {
    width,
    height,
    ...remembered?.bounds ?? cascaded(context, settings),
    ...fixedSize ? { width, height } : {},
  };
  const atLeast = { width: Math.max(wanted.width, minWidth), height: Math.max(wanted.height, minHeight) };
  window.place(reachable(context, { ...wanted, ...atLeast }));
  const opening = window.state().bounds;
  if (remembered?.maximized && !fixedSize) window.setMaximized(true);

  // Read when it is saved, and not on each event: a new size is reported before the state that explains it.
  return () =>
    memory?.save(() => {
      const { bounds, maximized, minimized, fullscreen } = window.state();
      const previous = remembered ?? { bounds: opening, maximized: false };
      remembered = minimized || fullscreen ? previous : { bounds: maximized ? previous.bounds : bounds, maximized };
      return remembered;
    });
}
