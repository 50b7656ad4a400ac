/** Puts the tab's script ahead of a page's own, as a webview does with a start script. */
import { PATHS } from "../../../bridge/browser/protocol.ts";
import type { AppManifest } from "../../../common/manifest/mod.ts";
import { RESERVED_PATH } from "../../../common/site/reserved_path.ts";
import { addSource, directivesOf, metaPolicyEdits, policyOf } from "../../guards/meta_policy.ts";
import { applyEdits, type Edit } from "../../serving/edited_response.ts";
import { socketSourceOf } from "./policies.ts";

/** It has no line break, so that the page's lines keep their numbers. */
const SCRIPT_TAG = `<script src="${PATHS.script}"></script>`;
const BLANK = String.raw`(?:\s|<!--(?:(?!-->)[^])*-->|<\?[^>]*>)*`;
const ATTRIBUTES = String.raw`(?:\s(?:[^>"']|"[^"]*"|'[^']*')*)?>`;
/** What must stay first: a byte-order mark, the doctype, and the tags whose attributes would otherwise be lost. */
const PROLOGUE = new RegExp(
  `^(?:\xEF\xBB\xBF|\uFEFF)?(?:${BLANK}<!doctype[^>]*>)?(?:${BLANK}<html${ATTRIBUTES})?(?:${BLANK}<head${ATTRIBUTES})?`,
  "i",
);

/** Inserts the script into a page that has a UTF-16 byte-order mark. */
function wideEdit(bytes: Uint8Array): Edit | undefined {
  const isLittleEndian = bytes[0] === 0xFF && bytes[1] === 0xFE;
  if (!isLittleEndian && !(bytes[0] === 0xFE && bytes[1] === 0xFF)) return undefined;
  const text = new TextDecoder(isLittleEndian ? "utf-16le" : "utf-16be", { ignoreBOM: true }).decode(bytes);
  const start = 2 * PROLOGUE.exec(text)![0].length;
  return { start, end: start, text: SCRIPT_TAG.replace(/./g, isLittleEndian ? "$&\0" : "\0$&") };
}

function withRest(first: Uint8Array, reader: ReadableStreamDefaultReader<Uint8Array>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start: (controller) => controller.enqueue(first),
    async pull(controller): Promise<void> {
      const { value } = await reader.read();
      if (value) controller.enqueue(value);
      else controller.close();
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

export class ScriptInjector {
  /** What a service worker fetches, it may later show as a page. */
  readonly #serviceWorkers = new Set<string>();
  readonly #socketSource: string;

  constructor(manifest: AppManifest) {
    this.#socketSource = socketSourceOf(manifest);
  }

  async inject(asked: Request, response: Response): Promise<Response> {
    if (asked.headers.has("Service-Worker") && response.ok) this.#serviceWorkers.add(asked.url);
    if (!response.body || !this.#isPage(asked, response)) return response;
    const reader = response.body.getReader();
    const { value: first = new Uint8Array() } = await reader.read();
    const edited = applyEdits(first, this.#editsOf(first));
    const headers = new Headers(response.headers);
    const length = headers.get("Content-Length");
    if (length !== null) headers.set("Content-Length", String(Number(length) + edited.length - first.length));
    return new Response(withRest(edited, reader), { status: response.status, headers });
  }

  #isPage({ url, headers: asked }: Request, { status, headers }: Response): boolean {
    const isShown = asked.get("Accept")?.startsWith("text/html") ||
      this.#serviceWorkers.has(asked.get("Referer") ?? "");
    const isHtml = /^(text\/html|application\/xhtml\+xml)/i.test(headers.get("Content-Type") ?? "");
    const isDownload = /^\s*attachment/i.test(headers.get("Content-Disposition") ?? "");
    const isWhole = status !== 206 && !headers.has("Content-Encoding");
    return isShown && isHtml && isWhole && !isDownload && !new URL(url).pathname.startsWith(RESERVED_PATH);
  }

  /** The script runs before a policy in the page is read, but a socket that replaces a lost one comes after. */
  #editsOf(bytes: Uint8Array): Edit[] {
    const wide = wideEdit(bytes);
    if (wide) return [wide];
    const html = new TextDecoder("latin1").decode(bytes);
    const start = PROLOGUE.exec(html)![0].length;
    return [{ start, end: start, text: SCRIPT_TAG }, ...metaPolicyEdits(html, (policy) => this.#widen(policy))];
  }

  #widen(policy: string): string {
    const directives = directivesOf(policy);
    return addSource(directives, "connect-src", this.#socketSource) ? policyOf(directives) : policy;
  }
}
