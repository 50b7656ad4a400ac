/** Finds the file that a reference in a Quick Look page means, or refuses the page. */
import { dirname, extname, join, resolve } from "node:path";
import mime from "mime";
import { withoutBase } from "../../../common/site/url_paths.ts";
import { leavesZip, OUTSIDE_ZIP } from "../../host/unpacked.ts";
import { readInput, statInput } from "../../input/files.ts";
import { InputError } from "../../reporting/errors.ts";
import { localPathOf } from "../../site/references.ts";

/** Quick Look reads the whole page for each preview. */
const MAX_EMBEDDED_MIB = 32;

/** The folder and base against which a path that starts with `/` is resolved. */
export interface SiteRoot {
  root: string;
  base?: string;
}

export function refusal(from: string, url: string, problem: string): InputError {
  const shown = url.trim().slice(0, 200);
  return new InputError(
    `The Quick Look page cannot be made self-contained: "${from}" refers to "${shown}", ${problem}`,
  );
}

/** Whether an address needs no other file. */
export function isInline(url: string): boolean {
  return /^\s*($|#|data:|about:|blob:)/i.test(url);
}

export function dataUrl(type: string, content: Uint8Array | string): string {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return `data:${type};base64,${bytes.toBase64()}`;
}

export class References {
  #embeddedBytes = 0;

  constructor(private readonly site: SiteRoot) {}

  /** Where a local address leads, whether or not a file is there. `from` is the file that holds it. */
  pathOf(url: string, from: string): string | undefined {
    const path = localPathOf(url);
    if (path === undefined) return undefined;
    if (!path.startsWith("/")) return resolve(dirname(from), path);
    return join(this.site.root, withoutBase(this.site.base ?? "/", resolve(path)));
  }

  locate(url: string, from: string): string {
    const path = this.pathOf(url, from);
    if (path === undefined) {
      throw refusal(from, url, "which is not a file of the site. Save it beside the page, and refer to that copy.");
    }
    if (leavesZip(from, path)) throw refusal(from, url, `which ${OUTSIDE_ZIP}.`);
    if (!statInput(path)?.isFile) throw refusal(from, url, "which does not exist. Check the path.");
    return path;
  }

  read(url: string, from: string): { path: string; bytes: Uint8Array } {
    const path = this.locate(url, from);
    this.#embeddedBytes += Deno.statSync(path).size;
    if (this.#embeddedBytes > MAX_EMBEDDED_MIB * 1024 * 1024) {
      throw refusal(from, url, `which takes the page past ${MAX_EMBEDDED_MIB} MiB. Use smaller files.`);
    }
    return { path, bytes: readInput(path) };
  }

  /** Returns a data URL with the content of the file that `url` names. */
  embed(url: string, from: string): string {
    if (isInline(url)) return url;
    const { path, bytes } = this.read(url, from);
    const fragment = /#.*/.exec(url)?.[0] ?? "";
    return dataUrl(mime.getType(extname(path)) ?? "application/octet-stream", bytes) + fragment;
  }
}
