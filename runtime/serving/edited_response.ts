/** Changes the start of a text on its way to the webview. */
import { concatBytes } from "../../common/bytes.ts";
import type { Respond } from "./responses.ts";
import type { Chunk, ResourceResponse } from "../shell/mod.ts";

/** The bytes from `start` up to `end` give way to `text`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function applyEdits(bytes: Uint8Array, edits: Edit[]): Uint8Array {
  if (edits.length === 0) return bytes;
  const parts: Uint8Array[] = [];
  let offset = 0;
  for (const { start, end, text } of edits) {
    parts.push(bytes.subarray(offset, start), new TextEncoder().encode(text));
    offset = end;
  }
  parts.push(bytes.subarray(offset));
  return concatBytes(parts);
}

/** `findEdits` gets the first chunk, with one character for each byte, and lists its edits in order. */
export function respondEdited(response: ResourceResponse, findEdits: (text: string) => Edit[], respond: Respond): void {
  const { body } = response;
  body.read((first) => {
    const headers = { ...response.headers };
    let waiting: Chunk | Error | undefined = first;
    if (!(first instanceof Error)) {
      const bytes = applyEdits(first.bytes, findEdits(new TextDecoder("latin1").decode(first.bytes)));
      const length = Number(headers["Content-Length"]);
      if (length > 0) headers["Content-Length"] = String(length + bytes.length - first.bytes.length);
      waiting = { bytes, last: first.last };
    }

    function read(deliver: (chunk: Chunk | Error) => void): void {
      const chunk = waiting;
      waiting = undefined;
      if (chunk) deliver(chunk);
      else body.read(deliver);
    }

    respond({ ...response, headers, body: { read, close: () => body.close() } });
  });
}
