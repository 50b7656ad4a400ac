/** The paths of URLs, as the compiler and the runtime both read them. */

/** Percent-decodes once. A `%` that starts no valid sequence stands for itself. */
export function decodePath(path: string): string {
  return path.replace(/(%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

/** Percent-encodes what no URL or header may hold. */
export function escapeUnprintable(text: string): string {
  return text.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent);
}

/** Gives the same text for all the ways to percent-encode one path. */
export function canonicalPath(path: string): string {
  const segments = path.split("/").map((segment) => decodePath(segment).replace(/[%/?#\\"<>]/g, encodeURIComponent));
  return escapeUnprintable(segments.join("/"));
}

/** `path` as counted from the site's folder. One that does not start with `base` counts from there already. */
export function withoutBase(base: string, path: string): string {
  if (path.startsWith(base)) return path.slice(base.length - 1);
  return path !== "" && `${path}/` === base ? "/" : path;
}

/** The URL path at which the entry page opens. An index page opens as its folder, which is what routers expect. */
export function entryPath(entry: string, base = "/"): string {
  const segments = entry.replace(/(^|\/)index\.html?$/i, "$1").split("/");
  return canonicalPath(base) + segments.map(encodeURIComponent).join("/");
}
