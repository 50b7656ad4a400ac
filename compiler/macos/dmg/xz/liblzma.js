/**
 * Calls XZ Utils' liblzma, compiled to WebAssembly. It imports nothing, since its text is also a Worker's script.
 * The one-letter names are those of the build in the pinned version of node-liblzma.
 */
const PRESET = 6;
/** The image has checksums of its own, and libdmg-hfsplus writes none here either. */
const LZMA_CHECK_NONE = 0;
const LZMA_OK = 0;
const NULL = 0;
const PAGE_SIZE = 65536;
/** More than a stream's headers add to data that does not shrink. */
const OVERHEAD = 4096;
const DECODER_MEMORY = 80n << 20n;

/** @param {WebAssembly.Module} module */
export function openLiblzma(module) {
  function growHeap(size) {
    memory.grow(Math.ceil((size - memory.buffer.byteLength) / PAGE_SIZE));
    return 1;
  }
  const { b: memory, c: initialize, l: easyBufferEncode, q: streamBufferDecode, s: malloc, t: free } =
    new WebAssembly.Instance(module, { a: { a: growHeap } }).exports;
  initialize();

  function convert(input, room, call) {
    const start = malloc(16 + input.length + room);
    const at = { memoryLimit: start, inPos: start + 8, outPos: start + 12, input: start + 16 };
    at.output = at.input + input.length;
    try {
      new BigUint64Array(memory.buffer, start, 2).set([DECODER_MEMORY, 0n]);
      new Uint8Array(memory.buffer).set(input, at.input);
      const result = call(at);
      if (result !== LZMA_OK) throw new Error(`liblzma fails with code ${result}`);
      const length = new DataView(memory.buffer).getUint32(at.outPos, true);
      return new Uint8Array(memory.buffer, at.output, length).slice();
    } finally {
      free(start);
    }
  }

  return {
    /** @type {(input: Uint8Array) => Uint8Array} */
    compress(input) {
      const room = input.length + OVERHEAD;
      return convert(
        input,
        room,
        (at) => easyBufferEncode(PRESET, LZMA_CHECK_NONE, NULL, at.input, input.length, at.output, at.outPos, room),
      );
    },
    /** @type {(input: Uint8Array, room: number) => Uint8Array} */
    expand(input, room) {
      return convert(
        input,
        room,
        (at) =>
          streamBufferDecode(at.memoryLimit, 0, NULL, at.input, at.inPos, input.length, at.output, at.outPos, room),
      );
    },
  };
}

/** In a Worker: answers each message with its input compressed. */
export function serveCompression() {
  let library;
  self.onmessage = ({ data: { module, input } }) => {
    library ??= openLiblzma(module);
    self.postMessage(library.compress(input));
  };
}
