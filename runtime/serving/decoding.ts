/** Serves the content of a site's compressed files, with no more than a few chunks of one in memory. */
import type * as zlib from "node:zlib";
import { logError } from "../process/log.ts";
import { SNIFF_LENGTH } from "./content_type.ts";
import { notice } from "./notices.ts";
import type { FoundFile } from "./precompressed.ts";
import { CHUNK_SIZE, type OpenFile, type Respond } from "./responses.ts";
import type { FileAnswer } from "./site_resolver.ts";
import { contentTypeFor } from "./site_server.ts";
import type { Chunk, ResourceRequest, ResourceResponse, ResponseBody } from "../shell/mod.ts";

/** How many files are checked at once. Each holds a descriptor and a decoder's window. */
const MAX_CHECKS = 4;

/** Deno's Brotli decoder takes a file that is cut short for a whole one. Only a whole one leaves this byte unread. */
const BYTE_PAST_END = new Uint8Array(1);

function* piecesOf(file: OpenFile, isBrotli: boolean): Generator<Uint8Array> {
  for (let offset = 0; offset < file.size; offset += CHUNK_SIZE) {
    yield file.read(offset, Math.min(CHUNK_SIZE, file.size - offset));
  }
  if (isBrotli) yield BYTE_PAST_END;
}

/** `DecompressionStream` gives all that a piece of input holds as one chunk, which can be gigabytes. */
async function* decode({ open, compression }: FoundFile): AsyncGenerator<Uint8Array, void> {
  // An import of any `node:` module would slow every launch.
  const { createBrotliDecompress, createGunzip }: typeof zlib = globalThis.process.getBuiltinModule("node:zlib");
  const { Readable } = globalThis.process.getBuiltinModule("node:stream");
  const isBrotli = compression === "br";
  const file = open();
  const input = Readable.from(piecesOf(file, isBrotli), { objectMode: false });
  const decoder = (isBrotli ? createBrotliDecompress : createGunzip)({ chunkSize: CHUNK_SIZE });
  input.on("error", (error) => decoder.destroy(error));
  try {
    // The chunks share the decoder's buffer, and one that goes to the main thread takes its buffer along.
    for await (const chunk of input.pipe(decoder)) yield new Uint8Array(chunk);
    if (file.size === 0 || decoder.bytesWritten > file.size) throw new Error("unexpected end of file");
  } finally {
    input.destroy();
    decoder.destroy();
    file.close();
  }
}

/** Decodes the whole file once. A webview needs the length first, and WebKitGTK cannot be told of a failure later. */
async function check(file: FoundFile): Promise<{ size: number; head: Uint8Array }> {
  const head = new Uint8Array(SNIFF_LENGTH);
  let size = 0;
  for await (const chunk of decode(file)) {
    if (size < head.length) head.set(chunk.subarray(0, head.length - size), size);
    size += chunk.length;
  }
  return { size, head: head.slice(0, size) };
}

function streamedBody(file: FoundFile, size: number): ResponseBody {
  const chunks = decode(file);
  let sent = 0;
  async function next(): Promise<Chunk> {
    const { value: bytes } = await chunks.next();
    sent += bytes?.length ?? 0;
    if (!bytes || sent > size) throw new Error(`"${file.path}" changed while it was being read`);
    return { bytes, last: sent === size };
  }
  return {
    read: (deliver) => void next().then(deliver, deliver),
    close: () => void chunks.return().catch(logError),
  };
}

function wholeBody(bytes: Uint8Array): ResponseBody {
  return { read: (deliver) => deliver({ bytes, last: true }), close(): void {} };
}

async function decodedResponse(answer: FileAnswer, request: ResourceRequest): Promise<ResourceResponse> {
  const { file, status } = answer;
  try {
    const { size, head } = await check(file);
    const headers = {
      ...answer.headers,
      "Content-Type": contentTypeFor(answer, () => head, request),
      "Content-Length": String(size),
      "Cache-Control": "no-cache",
    };
    if (request.method === "HEAD") return { status, headers, body: wholeBody(new Uint8Array()) };
    return { status, headers, body: size === head.length ? wholeBody(head) : streamedBody(file, size) };
  } catch (error) {
    logError(
      `"${file.path}" cannot be decoded as ${file.compression}: ${(error as Error).message}. Compress it again.`,
    );
    return notice(500, "This compressed file is damaged", request);
  }
}

const waiting: (() => Promise<void>)[] = [];
let checking = 0;

async function drainQueue(): Promise<void> {
  checking++;
  while (waiting.length > 0) await waiting.shift()!().catch(logError);
  checking--;
}

export function serveDecoded(answer: FileAnswer, request: ResourceRequest, respond: Respond): void {
  waiting.push(async () => respond(await decodedResponse(answer, request)));
  if (checking < MAX_CHECKS) drainQueue();
}
