/** The names under which a site may keep the file for a path. */

const INDEX_PAGES = ["index.html", "index.htm"];

export type Compression = "gzip" | "br";

/** The suffixes of precompressed files, in the order in which they are looked for. */
export const COMPRESSED_SUFFIXES: [suffix: string, compression: Compression][] = [[".br", "br"], [".gz", "gzip"]];

/** `path` has no slash at either end. */
export function indexPagesOf(path: string): string[] {
  return INDEX_PAGES.map((name) => path === "" ? name : `${path}/${name}`);
}

/** Every file that could answer for `path`, the plain ones first. */
export function candidatesFor(path: string): string[] {
  const names = [path, `${path}.html`, ...indexPagesOf(path)];
  return [...names, ...names.flatMap((name) => COMPRESSED_SUFFIXES.map(([suffix]) => name + suffix))];
}
