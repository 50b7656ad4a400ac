/** What a site says about itself in its web app manifest and its entry page: a name, icons and more. */
import { dirname } from "node:path";
import type { IconCandidate } from "../icon/mod.ts";
import { readJsonObject } from "../input/json_file.ts";
import { InputError, LimitError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { baseHrefOf, type HtmlPage, linksOf } from "../site/html.ts";
import type { Site, SiteFile } from "../site/mod.ts";
import { baseFolder, localPathOf, resolveSitePath } from "../site/references.ts";
import { EXTENSION } from "./schema.ts";

/** Beyond this length a name is a description, and a shorter form is better under an icon. */
const COMFORTABLE_NAME_LENGTH = 32;
const USUAL_MANIFEST = /^(manifest|site|app)\.webmanifest$/i;
const USUAL_ICON = /^(app-?icon|icon|apple-touch-icon|favicon|logo)\.(icns|svgz?|png|webp|avif|jpe?g|gif|bmp|ico)$/i;

export interface SiteIdentity {
  name?: string;
  /** Groups in order of precedence. Within a group the largest image is best. */
  icons: IconCandidate[][];
  /** The extensions in the manifest's `file_handlers`. */
  files: string[];
  backgroundColor?: string;
}

type WebManifest = Omit<SiteIdentity, "icons"> & { icons: IconCandidate[] };

const NO_MANIFEST: WebManifest = { icons: [], files: [] };

function handledExtensions(handlers: unknown): string[] {
  return (Array.isArray(handlers) ? handlers : []).flatMap((handler) => Object.values(handler?.accept ?? {}).flat())
    .filter((extension): extension is string => typeof extension === "string" && EXTENSION.test(extension));
}

function oneLine(value: unknown): string | undefined {
  return typeof value === "string" ? value.replace(/[\s\p{Cc}\uFFFE\uFFFF]+/gu, " ").trim() || undefined : undefined;
}

function shortened(title: string | undefined): string | undefined {
  if (!title || title.length <= COMFORTABLE_NAME_LENGTH) return title;
  return [...title.split(/ [|·•–—-] |: /)[0]].slice(0, 2 * COMFORTABLE_NAME_LENGTH).join("").trim();
}

export function identifySite(site: Site, entry: string, page: HtmlPage, reporter: Reporter): SiteIdentity {
  const pageFolder = resolveSitePath(dirname(entry), baseFolder(baseHrefOf(page)), site.base);

  function fileAt(url: string, folder: string): SiteFile | undefined {
    const path = localPathOf(url);
    if (path === undefined) return undefined;
    const wanted = resolveSitePath(folder, path, site.base);
    return site.files.find(({ sitePath }) => sitePath === wanted) ??
      site.files.find(({ sitePath }) => sitePath.toLowerCase() === wanted.toLowerCase());
  }

  function iconsAt(url: unknown, folder: string): IconCandidate[] {
    if (typeof url !== "string") return [];
    // `data:,` is the usual way to say that there is no icon.
    if (/^\s*data:/i.test(url)) return /,\s*\S/.test(url) ? [{ dataUrl: url.trim() }] : [];
    const file = fileAt(url, folder);
    if (!file && localPathOf(url)) reporter.warn(`The icon "${url}" is not in the site. Add it, or pass --icon.`);
    return file ? [{ path: file.diskPath }] : [];
  }

  function readWebManifest(): WebManifest {
    const [link] = linksOf(page, "manifest");
    const file = link
      ? fileAt(link.attributes.href!, pageFolder)
      : site.files.find(({ sitePath }) => USUAL_MANIFEST.test(sitePath));
    if (!file) return NO_MANIFEST;
    try {
      const manifest = readJsonObject(file.diskPath);
      const name = oneLine(manifest.name);
      const shortName = oneLine(manifest.short_name);
      const icons = Array.isArray(manifest.icons) ? manifest.icons : [];
      return {
        name: name && name.length <= COMFORTABLE_NAME_LENGTH ? name : shortened(shortName ?? name),
        icons: icons.filter((icon) => icon?.purpose !== "monochrome")
          .flatMap((icon) => iconsAt(icon?.src, dirname(file.sitePath))),
        files: handledExtensions(manifest.file_handlers),
        backgroundColor: oneLine(manifest.background_color),
      };
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof LimitError) throw error;
      reporter.warn(`Ignored the web app manifest. ${error.message}`);
      return NO_MANIFEST;
    }
  }

  const manifest = readWebManifest();
  const title = page.elements.find(({ tag, isHtml }) => tag === "title" && isHtml)?.text;
  return {
    ...manifest,
    name: manifest.name ?? shortened(oneLine(title)),
    icons: [
      manifest.icons,
      linksOf(page, "icon", "apple-touch-icon", "apple-touch-icon-precomposed")
        .flatMap(({ attributes }) => iconsAt(attributes.href, pageFolder)),
      site.files.filter(({ sitePath }) => USUAL_ICON.test(sitePath)).map(({ diskPath }) => ({ path: diskPath })),
    ],
  };
}
