/** Builds responses from text and from files. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { logError } from "../process/log.ts";
import type { ResourceRequest, ResourceResponse, ResponseBody } from "../shell/mod.ts";
import { contentTypeOf, SNIFF_LENGTH } from "./content_type.ts";
import { parseRange } from "./range.ts";

/** The most that is read in one turn of the run loop. */
export const CHUNK_SIZE = 512 * 1024;
/**
 * WebKit takes a custom scheme's data as fast as it comes, so a player's request for "the rest" of a film would fill
 * memory. It gets this much, and asks again. Over HTTP the reader sets the pace, and no cap is needed.
 */
const MAX_MEDIA_RANGE = 32 * 1024 * 1024;
/**
 * On a Mac these have a player of WebKit's own (`MediaPlayerPrivateWebM`). It asks for the rest once, takes the end of
 * that response for the end of the file, and keeps the whole film in memory in any case.
 */
const READ_IN_ONE_GO = /^(audio|video)\/(webm|(x-)?matroska)$/;

export type Respond = (response: ResourceResponse) => void;

export interface OpenFile {
  size: number;
  read(offset: number, length: number): Uint8Array;
  close(): void;
}

function fileBody(file: OpenFile, offset: number, length: number): ResponseBody {
  const end = offset + length;
  return {
    read(deliver): void {
      let bytes: Uint8Array;
      try {
        bytes = file.read(offset, Math.min(CHUNK_SIZE, end - offset));
        if (bytes.length === 0 && offset < end) throw new Error("The file became shorter while it was being read");
      } catch (error) {
        return deliver(error as Error);
      }
      offset += bytes.length;
      deliver({ bytes, last: offset === end });
    },
    close: file.close,
  };
}

export function textResponse(status: number, text: string, type = "text/plain"): ResourceResponse {
  const bytes = new TextEncoder().encode(text);
  return {
    status,
    headers: { "Content-Type": `${type}; charset=utf-8`, "Content-Length": String(bytes.length) },
    body: { read: (deliver) => deliver({ bytes, last: true }), close(): void {} },
  };
}

/** Answers with `file`, or the range of it that was asked for. The response's body closes the file. */
export function fileResponse(
  name: string,
  file: OpenFile,
  request: ResourceRequest,
  type: string = contentTypeOf(name, () => file.read(0, Math.min(file.size, SNIFF_LENGTH))),
): ResourceResponse {
  const range = parseRange(request.header("Range"), file.size);
  const headers: Record<string, string> = {
    "Content-Type": type,
    "Accept-Ranges": "bytes",
    "Cache-Control": "no-cache",
  };
  const respond = (status: number, offset: number, length: number): ResourceResponse => ({
    status,
    headers: { ...headers, "Content-Length": String(length) },
    body: fileBody(file, offset, request.method === "HEAD" ? 0 : length),
  });
  if (!range) return respond(200, 0, file.size);
  if (range === "unsatisfiable") {
    headers["Content-Range"] = `bytes */${file.size}`;
    return respond(416, 0, 0);
  }
  const asksAgain = /^(audio|video)\//.test(type) && !READ_IN_ONE_GO.test(type);
  const capped = asksAgain && !request.url.startsWith("http:");
  const length = capped ? Math.min(range.length, MAX_MEDIA_RANGE) : range.length;
  headers["Content-Range"] = `bytes ${range.offset}-${range.offset + length - 1}/${file.size}`;
  return respond(206, range.offset, length);
}

/** For a body that has broken off. A back end that has stopped has said why itself, or was told to. */
export function logFailedBody(error: Error): void {
  if (!(error instanceof BridgeError && error.code === "backend-stopped")) logError(error);
}
