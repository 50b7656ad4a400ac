/** WebKit's content rules, with which both shells restrict an app's network and guard opened files. */
import { DEFAULT_PORTS, parseHostPattern } from "../../common/manifest/hosts.ts";
import { SCHEME } from "../../common/manifest/mod.ts";
import { RESERVED_PATH } from "../../common/site/reserved_path.ts";

/** Loads that stay inside the app. The last is WebKitGTK's PDF viewer. */
const LOCAL_SCHEMES = [SCHEME, "about", "blob", "data", "webkit-pdfjs-viewer"];

/** Kinds of load that run no code. CORS keeps another site from reading what it fetches. macOS 12.0 knows them all. */
const PREVIEW_TYPES = ["image", "style-sheet", "font", "media", "svg-document", "fetch"];

function literal(text: string): string {
  return text.replace(/[.[\]]/g, "\\$&");
}

/**
 * Converts a host pattern to the regular expressions of content rules, which lack `|`. The closing slash keeps
 * `host:x@elsewhere` out.
 */
function urlFilters(pattern: string): string[] {
  const { isWildcard, host, port } = parseHostPattern(pattern);
  const name = (isWildcard ? "[a-z0-9_.-]+\\." : "") + literal(host);
  const implied = Object.keys(DEFAULT_PORTS).filter((scheme) => DEFAULT_PORTS[scheme] === port);
  return [`^[a-z]+://${name}${port ? `:${port}` : "(:[0-9]+)?"}/`, ...implied.map((scheme) => `^${scheme}//${name}/`)];
}

/** Content rules that block every load but from `patterns` and from schemes that stay inside the app. */
export function allowedHostRules(patterns: string[]): string {
  const rule = (type: string, filter: string): object => ({ trigger: { "url-filter": filter }, action: { type } });
  const exceptions = [...LOCAL_SCHEMES.map((scheme) => `^${scheme}:`), ...patterns.flatMap(urlFilters)];
  // A new window loads nothing: the core hears of it, and asks the user.
  const popups = {
    trigger: { "url-filter": ".*", "resource-type": ["popup"] },
    action: { type: "ignore-previous-rules" },
  };
  return JSON.stringify([
    rule("block", ".*"),
    popups,
    ...exceptions.map((filter) => rule("ignore-previous-rules", filter)),
  ]);
}

/**
 * Content rules that keep opened files on the app's scheme from every frame whose address is not at `ownOrigins`.
 * `Cross-Origin-Resource-Policy` would not do: WebKit checks it in the network process, which no such load passes.
 * The address of a blank, `srcdoc` or `data:` frame does not say who made it. An app shows its previews in such frames,
 * so they get what a preview needs, and no scripts.
 * A WebKit that is too old to know `if-frame-url` passes over it, and so blocks nothing.
 */
export function remoteFrameRules(ownOrigins: string[]): string {
  const openedFiles = { "url-filter": `^${SCHEME}:.*${literal(RESERVED_PATH)}` };
  const ownFrames = ownOrigins.flatMap((origin) => [`^${literal(origin)}/`, `^blob:${literal(origin)}/`]);
  const allow = { type: "ignore-previous-rules" };
  return JSON.stringify([
    { trigger: { ...openedFiles, "load-context": ["child-frame"] }, action: { type: "block" } },
    { trigger: { ...openedFiles, "if-frame-url": ownFrames }, action: allow },
    {
      trigger: { ...openedFiles, "if-frame-url": ["^about:", "^data:"], "resource-type": PREVIEW_TYPES },
      action: allow,
    },
    // A new frame is still blank when it asks for its document. `window/navigation/mod.ts` judges those loads.
    { trigger: { ...openedFiles, "resource-type": ["document"] }, action: allow },
  ]);
}
