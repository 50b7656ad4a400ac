/** Serves the content of a site's compressed files, with no more than a few chunks of one in memory. */
import { compression } from "../../common/system/mod.ts";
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

function* piecesOf(file: OpenFile): Generator<Uint8Array> {
  for (let offset = 0; offset < file.size; offset += CHUNK_SIZE) {
    yield file.read(offset, Math.min(CHUNK_SIZE, file.size - offset));
  }
}

async function* decode(found: FoundFile): AsyncGenerator<Uint8Array, void> {
  const file = found.open();
  try {
    yield* compression.decompress(found.compression === "br" ? "br" : "gzip", piecesOf(file), CHUNK_SIZE);
  } finally {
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
