/** A Worker that answers each message with its input as LZMA2 data. */
import { type Lzma, openLzma } from "./lzma.ts";

const worker = self as unknown as Worker;
let lzma: Lzma | undefined;

worker.onmessage = ({ data: { wasm, input } }) => {
  lzma ??= openLzma(wasm);
  worker.postMessage(lzma.compressToLzma2(input));
};
