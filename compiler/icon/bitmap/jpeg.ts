/** Reads the frame header of a JPEG (ITU-T T.81, annex B), which says what kind of decoder it needs. */
import { viewOf } from "../../../common/bytes.ts";

const MARKER_START = 0xFF;
/** The markers of baseline, extended and progressive frames. */
const HUFFMAN_FRAMES = [0xC0, 0xC1, 0xC2];
const LOSSLESS_FRAMES = [0xC3, 0xC7, 0xCB, 0xCF];
const HIERARCHICAL_FRAMES = [0xC5, 0xC6];
const ARITHMETIC_FRAMES = [0xC9, 0xCA, 0xCD, 0xCE];
/** Byte offsets from a frame's marker. */
const FRAME = { precision: 4, height: 5, width: 7, components: 9 } as const;

export function isJpeg(bytes: Uint8Array): boolean {
  return bytes[0] === MARKER_START && bytes[1] === 0xD8;
}

/** @throws {Error} For a kind of JPEG that browsers do not show either. */
export function readJpegFrame(bytes: Uint8Array): { width: number; height: number; isCmyk: boolean } {
  const view = viewOf(bytes);
  for (let at = 2; at + FRAME.components < bytes.length;) {
    const marker = bytes[at + 1];
    if (bytes[at] !== MARKER_START || marker === MARKER_START) {
      at++;
      continue;
    }
    if (LOSSLESS_FRAMES.includes(marker)) throw new Error("it is a lossless JPEG");
    if (HIERARCHICAL_FRAMES.includes(marker)) throw new Error("it is a hierarchical JPEG");
    if (ARITHMETIC_FRAMES.includes(marker)) throw new Error("it is a JPEG with arithmetic coding");
    if (HUFFMAN_FRAMES.includes(marker)) {
      const precision = bytes[at + FRAME.precision];
      if (precision !== 8) throw new Error(`it is a ${precision}-bit JPEG`);
      const isCmyk = bytes[at + FRAME.components] === 4;
      return { width: view.getUint16(at + FRAME.width), height: view.getUint16(at + FRAME.height), isCmyk };
    }
    at += 2 + view.getUint16(at + 2);
  }
  throw new Error("it is a JPEG that is cut short");
}
