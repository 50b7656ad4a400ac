/** Every setting, with its rules. Flags and `htmltoapp.json` are checked here, and the JSON Schema is made from it. */
import { closest, distance } from "fastest-levenshtein";
import * as v from "valibot";
import {
  ORIGIN_KINDS,
  PERMISSIONS,
  ROLES,
  SCHEME,
  TITLE_BARS,
  WEBAPPFIND_MODES,
  WINDOW_MODES,
} from "../../common/manifest/mod.ts";
import { BLOCKED_PORTS, PORT_RANGE } from "../../common/manifest/ports.ts";
import { ENGINE_CHOICES, TARGET_NAMES } from "../host/targets.ts";
import { InputError } from "../reporting/errors.ts";

const WINDOW_SIDE = { min: 100, max: 16384 } as const;
export const EXTENSION = /^(\*|(\*?\.)?[^\s./\\*:,;]+(\.[^\s./\\*:,;]+)*)$/;

export const HOST_PATTERN = /^((\*\.)?[A-Za-z0-9_-]+(\.[A-Za-z0-9_-]+)*|\[[0-9A-Fa-f:]+\])(:\d{1,5})?$/;
const TAKEN_SCHEMES = `https?|file|data|blob|about|javascript|wss?|ftp|${SCHEME}`;
const URL_SCHEME = new RegExp(`^(?!(${TAKEN_SCHEMES})$)[a-z][a-z0-9+.-]+$`);

function text(what: string) {
  const message = `Use ${what}`;
  // deno-lint-ignore no-control-regex
  return v.pipe(v.string(message), v.regex(/^(?=.*\S)[^\x00-\x1F\x7F\uFFFE\uFFFF]+$/, message));
}

function matching(pattern: RegExp, what: string) {
  return v.pipe(v.string(`Use ${what}`), v.regex(pattern, `Use ${what}`));
}

/** To a signing tool a leading hyphen means a flag, or an ad hoc signature. */
function credential(what: string) {
  return v.union([matching(/^[^-\s][^\n\r\0]*$/, what), v.literal(false)], `Use ${what}`);
}

function oneOf<const T extends readonly string[]>(values: T) {
  return v.picklist(values, `Use one of ${values.join(", ")}`);
}

function setting<T extends v.GenericSchema>(schema: T, description: string) {
  return v.optional(v.pipe(schema, v.description(description)));
}

const sideRule = `Use a whole number from ${WINDOW_SIDE.min} to ${WINDOW_SIDE.max}`;
const side = v.pipe(
  v.number(sideRule),
  v.integer(sideRule),
  v.minValue(WINDOW_SIDE.min, sideRule),
  v.maxValue(WINDOW_SIDE.max, sideRule),
);
const portRule = `Use a whole number from ${PORT_RANGE.min} to ${PORT_RANGE.max}`;
const port = v.pipe(
  v.number(portRule),
  v.integer(portRule),
  v.minValue(PORT_RANGE.min, portRule),
  v.maxValue(PORT_RANGE.max, portRule),
  v.notValues(BLOCKED_PORTS, "WebKit loads nothing from that port. Use another"),
);
const target = oneOf(TARGET_NAMES);
const targetRule = `Use one of ${TARGET_NAMES.join(", ")}`;
const flag = v.boolean("Use true or false");
const version = matching(/^v?\d+(\.\d+){0,2}([-+][0-9A-Za-z.+-]+)?$/, "up to three numbers, such as 1.2.0");

export const OptionsSchema = v.strictObject({
  $schema: setting(v.string("Use a path or a URL"), "Where editors find this schema."),
  source: setting(
    text("the path of a folder, an HTML file or a zip file"),
    "The site: a folder, a page or a zip file.",
  ),
  name: setting(
    v.pipe(text("a name on one line"), v.maxLength(200, "Use at most 200 characters")),
    "The app's name.",
  ),
  id: setting(
    v.pipe(
      matching(
        /^[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+$/,
        "letters, digits and hyphens in two or more parts joined by dots, such as com.example.notes",
      ),
      v.maxLength(155, "Use at most 155 characters"),
    ),
    "The bundle identifier. The app's stored data belongs to it.",
  ),
  appVersion: setting(version, "The app's version."),
  version: setting(version, "Another name for appVersion."),
  icon: setting(text("the path of an image"), "A PNG, JPEG, WebP, AVIF, GIF, BMP, SVG, ICO or icns file."),
  iconLabel: setting(
    v.pipe(text("a short label, such as BETA"), v.maxLength(16, "Use at most 16 characters")),
    "Text on a ribbon across the icon.",
  ),
  entry: setting(text("a page's path inside the site"), "The page that opens first."),
  base: setting(
    matching(/^(?!\s*\/\/)(?!.*:\/)[^?#\\*]+$/, "a path without a host, such as /my-repo/"),
    "The path at which the site is served, such as /my-repo/.",
  ),
  role: setting(oneOf(ROLES), "Whether the app may change the files that it opens."),
  files: setting(
    v.array(matching(EXTENSION, "a file extension, such as md"), 'Use a list, such as ["txt", "md"]'),
    "Extensions of the files that the app opens, or * for all.",
  ),
  folders: setting(flag, "Whether the app opens folders."),
  webappfind: setting(oneOf(WEBAPPFIND_MODES), "Post opened files to the page as WebAppFind does, in this form."),
  quickLook: setting(text("the path of an HTML page"), "The page with which Finder previews the app's document types."),
  permissions: setting(
    v.array(oneOf(PERMISSIONS), 'Use a list, such as ["camera"]'),
    "Devices that the page may ask for.",
  ),
  width: setting(side, "The window's width at first launch."),
  height: setting(side, "The window's height at first launch."),
  minWidth: setting(side, "The window's least width."),
  minHeight: setting(side, "The window's least height."),
  fixedSize: setting(flag, "Keep the user from resizing the window."),
  fullscreen: setting(flag, "Open in full screen."),
  alwaysOnTop: setting(flag, "Keep the window above others."),
  backgroundColor: setting(
    text("a CSS colour, such as #1e1e1e"),
    "The window's colour until the page paints, as in CSS.",
  ),
  titleBar: setting(oneOf(TITLE_BARS), "With hidden, the page fills the whole window."),
  windows: setting(oneOf(WINDOW_MODES), "With per-document, each file or folder that is opened gets a window."),
  followTitle: setting(flag, "Have the first window's title follow document.title."),
  menuBarOnly: setting(flag, "Live in the menu bar, with no Dock icon and no window at launch."),
  urlScheme: setting(
    v.array(
      matching(URL_SCHEME, "a lower-case scheme of your own without ://, such as my-notes"),
      'Use a list, such as ["my-notes"]',
    ),
    "Schemes of the links that open the app.",
  ),
  network: setting(oneOf(["all", "none"]), "With none, the page can reach only the hosts in allowHost."),
  allowHost: setting(
    v.array(
      matching(
        HOST_PATTERN,
        "a host without a scheme or a path, such as api.example.com, *.example.com or localhost:8080",
      ),
      'Use a list, such as ["api.example.com"]',
    ),
    "Hosts that http.fetch, and a page without network, may reach.",
  ),
  origin: setting(oneOf(ORIGIN_KINDS), "With http, the page lives at http://127.0.0.1 and has service workers."),
  port: setting(port, "The port that an app with origin http takes if it is free."),
  crossOriginIsolated: setting(flag, "Ask for cross-origin isolation, which SharedArrayBuffer needs."),
  backend: setting(
    text("the path of a TypeScript or JavaScript file"),
    "A module that runs in Deno, and whose exports the page can call.",
  ),
  backendRoutes: setting(
    v.array(
      matching(/^\/(?!\/)[^?#\\*;]*$/, "a path that starts with /, such as /api/"),
      'Use a list, such as ["/api/"]',
    ),
    "The paths under which the back end's default export answers.",
  ),
  backendAllow: setting(
    v.array(text("a permission, such as net=api.example.com"), 'Use a list, such as ["net=api.example.com"]'),
    "What the back end may reach beyond its data folder, as Deno's permissions.",
  ),
  exclude: setting(
    v.array(text("a pattern, such as *.map"), 'Use a list, such as ["*.map"]'),
    "Files to leave out, written as in .gitignore.",
  ),
  externalSource: setting(flag, "Serve the site from where it is, and copy nothing into the app."),
  debug: setting(flag, "Enable the web inspector."),
  target: setting(
    v.union([target, v.pipe(v.array(target), v.minLength(1, targetRule))], targetRule),
    "The system to build for, or a list of them.",
  ),
  engine: setting(oneOf(ENGINE_CHOICES), "What runs inside the app."),
  out: setting(text("the path of a folder"), "The folder that receives the app."),
  zip: setting(flag, "Also write the app as a zip file."),
  dmg: setting(flag, "Also write the app as a disk image."),
  sign: setting(
    credential("a Developer ID's name on a Mac, or elsewhere the path of a .p12 file"),
    "The Developer ID to sign with: its name in the keychain on a Mac, and elsewhere a .p12 file.",
  ),
  notarize: setting(
    credential("a notarytool profile's name on a Mac, or elsewhere the path of an API key file"),
    "How to reach Apple's notary service: a notarytool profile on a Mac, and elsewhere rcodesign's API key file.",
  ),
  updateUrl: setting(
    v.union([text("an HTTPS address"), v.literal(false)], "Use an HTTPS address"),
    "The HTTPS folder in which the app looks for updates.",
  ),
  updateKey: setting(text("the path of a file that keygen wrote"), "The file of the private key that signs updates."),
  releaseNotes: setting(
    text("the path of a text file"),
    "A file of text that the app shows when it offers this version.",
  ),
});

/** Settings from one source. Whatever it does not mention is left to the next source. */
export type Options = v.InferOutput<typeof OptionsSchema>;

/** How much of a faulty key or value an error quotes. */
const MAX_SHOWN_LENGTH = 80;

/** `describe` says where the user wrote a setting, such as `--width`. */
export function checkOptions(input: unknown, describe: (key: string) => string): Options {
  const result = v.safeParse(OptionsSchema, input, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const key = String(issue.path?.[0].key).slice(0, MAX_SHOWN_LENGTH);
  const known = Object.keys(OptionsSchema.entries);
  if (!known.includes(key)) {
    const nearest = closest(key, known);
    const fix = distance(key, nearest) <= 3 ? `Did you mean "${nearest}"?` : `Use one of ${known.slice(1).join(", ")}.`;
    throw new InputError(`Unknown setting ${describe(key)}. ${fix}`);
  }
  // Someone may have put the secret itself where its name belongs.
  if (["sign", "notarize", "updateKey"].includes(key)) {
    throw new InputError(`Bad value for ${describe(key)}. ${issue.message}.`);
  }
  // Where a setting may also be a list, the faulty item is one level down.
  const value = issue.issues?.find(({ path }) => path)?.input ?? issue.path!.at(-1)!.value;
  const shown = (JSON.stringify(value) ?? String(value)).slice(0, MAX_SHOWN_LENGTH);
  throw new InputError(`Bad value ${shown} for ${describe(key)}. ${issue.message}.`);
}
