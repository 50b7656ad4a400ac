/** What the compiler tells the runtime about one app: `app.json` and the files beside it. */
import type { BackendSettings } from "./backend.ts";
import { loopbackOrigin } from "./ports.ts";
import type { ServeSettings } from "./serve.ts";
import type { UpdateSettings } from "./updates.ts";

/** Web storage is keyed by the origin, so the scheme, the host and the origin below must never change. */
export const SCHEME = "htmltoapp";
export const HOST = "localhost";
export const ORIGIN = `${SCHEME}://${HOST}`;

export const ORIGIN_KINDS = ["scheme", "http"] as const;

/** Marks a folder as this tool's output, which a later build may replace. */
export const GENERATOR = "htmltoapp-deno";
export const MANIFEST_FORMAT = 1;

/** File names in an app's resources folder. */
export const RESOURCES = {
  manifest: "app.json",
  site: "site.zip",
  runtime: "runtime.js",
  /** The script that runs in each page before the page's own. */
  pageScript: "page.js",
  icon: "icon.png",
  /** The author's bundle, and the script that runs it. Only an app with a back end has these. */
  backend: "backend.js",
  backendHost: "backend_host.js",
  /** The updater's script, which only an app with updates has. */
  updater: "updater.js",
  /** The script that a Linux app runs for `--install` and `--uninstall`. */
  installer: "install.js",
} as const;

export const ROLES = ["viewer", "editor"] as const;
export type Role = typeof ROLES[number];

export const PERMISSIONS = ["camera", "microphone", "location"] as const;
export type Permission = typeof PERMISSIONS[number];

/** Where the site's files are: inside the app, or left where they were at build time. */
export type SiteLocation =
  | { kind: "archive" }
  | { kind: "folder"; path: string; exclude: string[] }
  | { kind: "files"; files: Record<string, string> };

export interface OpenWith {
  role: Role;
  /** Lower-case extensions without a dot; `*` stands for every file. */
  files: string[];
  folders: boolean;
}

export const WEBAPPFIND_MODES = ["text", "binary"] as const;
export type WebAppFindMode = typeof WEBAPPFIND_MODES[number];

export const TITLE_BARS = ["standard", "hidden"] as const;

export const WINDOW_MODES = ["single", "per-document"] as const;

export interface WindowSettings {
  /** The page's size at first launch, in points. */
  width: number;
  height: number;
  minWidth?: number;
  minHeight?: number;
  fixedSize: boolean;
  fullscreen: boolean;
  alwaysOnTop: boolean;
  /** `#rrggbb`, shown until the page paints. */
  backgroundColor?: string;
  titleBar: typeof TITLE_BARS[number];
  /** Whether the first window's title follows `document.title`, as those of other windows do. */
  followTitle: boolean;
  /** With `per-document`, each opened item gets a window. */
  mode: typeof WINDOW_MODES[number];
}

export interface NetworkSettings {
  /** Whether the page can reach only `hosts`. */
  sealed: boolean;
  /** The allowed hosts, in lower case: `host` or `*.host`, with or without `:port`. `http.fetch` may use them too. */
  hosts: string[];
}

export interface QuickLookSettings {
  /** The file name of the author's Quick Look page. */
  page: string;
  /** The extension's bundle identifier. */
  id: string;
  /** The type identifiers that the extension previews. */
  contentTypes: string[];
}

export interface AppManifest {
  format: number;
  generator: typeof GENERATOR;
  name: string;
  id: string;
  version: string;
  target: string;
  engine: "compiled" | "stock";
  /** The program to start, counted from the app's root. */
  executable: string;
  /** The entry page's path in the site, without a leading slash. */
  entry: string;
  /** The path at which the site is served, decoded and with a slash at each end. Absent for the root. */
  base?: string;
  /** The names of the site's rule files: `_redirects`, `_headers` or both. */
  ruleFiles?: string[];
  site: SiteLocation;
  /** Whether a navigation to an unknown path is a client-side route, and not an error. */
  singlePage: boolean;
  window: WindowSettings;
  /** Whether the app has no Dock icon, and no window until the page or the user asks for one. */
  menuBarOnly: boolean;
  urlSchemes: string[];
  network: NetworkSettings;
  /** Set with `--origin http`. A running app has its own `port` on this machine, and the build's as `builtPort`. */
  http?: { port: number; builtPort?: number; origin?: string };
  /** Set by the `serve` command, which also chooses `http.port` and the `http.origin` that browsers use. */
  serve?: ServeSettings;
  crossOriginIsolated: boolean;
  openWith: OpenWith;
  /** How opened files are posted to a page that was written for WebAppFind. */
  webappfind?: WebAppFindMode;
  permissions: Permission[];
  debug: boolean;
  backend?: BackendSettings;
  updates?: UpdateSettings;
  /** With `updates`: the files that an update may replace, counted from the app's root. Any other is the user's. */
  appFiles?: string[];
  /** The Quick Look extension, which only a macOS app can have. */
  quickLook?: QuickLookSettings;
  /** Set by `run --quick-look`: no page gets the bridge or a token. */
  withoutBridge?: boolean;
  /** Set by the `dev` command. With `url`, that server's origin takes the place of the app's. */
  dev?: { url?: string };
}

/** The origin at which the runtime serves the site and opened items. */
export function servedOriginOf({ http }: AppManifest): string {
  return http ? http.origin ?? loopbackOrigin(http.port) : ORIGIN;
}

/** The origin whose pages are the app's own. */
export function originOf(manifest: AppManifest): string {
  return manifest.dev?.url ? new URL(manifest.dev.url).origin : servedOriginOf(manifest);
}
