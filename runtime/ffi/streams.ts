/** Reads a native stream that never waits, such as a request's body. */

const FIRST_CAPACITY = 4 * 1024 * 1024;

/**
 * `read` fills the start of its buffer and returns how many bytes it wrote: zero at the end, and less on an error.
 * There is no result after an error, or if the stream has more than `maxLength` bytes.
 */
export function readToEnd(read: (buffer: Uint8Array) => number, maxLength: number): ArrayBuffer | undefined {
  let content = new ArrayBuffer(Math.min(FIRST_CAPACITY, maxLength + 1));
  let length = 0;
  while (length <= maxLength) {
    if (length === content.byteLength) content = content.transfer(Math.min(4 * length, maxLength + 1));
    const count = read(new Uint8Array(content, length));
    if (count < 0) return undefined;
    if (count === 0) return content.transfer(length);
    length += count;
  }
}
