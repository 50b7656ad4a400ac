import type * as zlib from "node:zlib";
import type { Compression } from "../interface/compression.ts";

/** An import of any `node:` module would slow every launch. */
function loadZlib(): typeof zlib {
  return globalThis.process.getBuiltinModule("node:zlib");
}

export const compression: Compression = {
  // `DecompressionStream` gives all that a piece of input holds as one chunk, which can be gigabytes.
  async *decompress(format, pieces, chunkSize): AsyncGenerator<Uint8Array> {
    let inputSize = 0;
    function* countedPieces(): Generator<Uint8Array> {
      for (const piece of pieces) {
        inputSize += piece.length;
        yield piece;
      }
      // Deno's Brotli decoder takes data that is cut short for whole. Only whole data leaves this byte unread.
      if (format === "br") yield new Uint8Array(1);
    }
    const input = globalThis.process.getBuiltinModule("node:stream").Readable
      .from(countedPieces(), { objectMode: false });
    const decoder = loadZlib()[format === "br" ? "createBrotliDecompress" : "createGunzip"]({ chunkSize });
    input.on("error", (error) => decoder.destroy(error));
    try {
      // The decoder's chunks share one buffer, so each is copied.
      for await (const chunk of input.pipe(decoder)) yield new Uint8Array(chunk);
      if (inputSize === 0 || decoder.bytesWritten > inputSize) throw new Error("unexpected end of file");
    } finally {
      input.destroy();
      decoder.destroy();
    }
  },
  inflateRaw: (bytes, maxOutputLength) => new Uint8Array(loadZlib().inflateRawSync(bytes, { maxOutputLength })),
  crc32: (bytes) => loadZlib().crc32(bytes),
};
