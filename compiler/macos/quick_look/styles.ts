/** Puts into a style sheet all that it refers to. */
import { decodeText } from "../../../common/text/encoding.ts";
import { replaceCssAddresses } from "../../site/css_addresses.ts";
import { dataUrl, isInline, type References, refusal } from "./references.ts";

/** Reads the sheet at `url`, with what it refers to in it. `importers` are the sheets that led here. */
export function readSheet(url: string, from: string, references: References, importers: string[] = []): string {
  const { path, bytes } = references.read(url, from);
  if (importers.includes(path)) throw refusal(from, url, "which imports it in turn. Remove one of the imports.");
  const css = decodeText(bytes).replace(/^@charset[^;]*;/, "");
  return embedInCss(css, path, references, [...importers, path]);
}

export function sheetUrl(css: string): string {
  return dataUrl("text/css;charset=utf-8", css);
}

/** An address keeps its fragment, which may hold what would end the string or the `<style>` around it. */
function urlFunction(url: string): string {
  return `url("${url.replace(/["\\<\n\f\r]/g, encodeURIComponent)}")`;
}

export function embedInCss(css: string, from: string, references: References, importers: string[] = []): string {
  return replaceCssAddresses(css, ({ url, kind }) => {
    if (isInline(url)) return undefined;
    if (kind !== "style sheet") return urlFunction(references.embed(url, from));
    // An imported sheet stays an `@import`, so that its media query and its layer still apply.
    return urlFunction(sheetUrl(readSheet(url, from, references, importers)));
  });
}
