/** zlib and Brotli. Data that is damaged or cut short is an error. */

export interface Compression {
  /** Takes input only as it is needed. Each chunk has at most `chunkSize` bytes, and a buffer of its own. */
  decompress(format: "gzip" | "br", input: Iterable<Uint8Array>, chunkSize: number): AsyncIterable<Uint8Array>;
  /** Fails if the result would be longer than `maxLength`. */
  inflateRaw(bytes: Uint8Array, maxLength: number): Uint8Array<ArrayBuffer>;
  crc32(bytes: Uint8Array): number;
}
