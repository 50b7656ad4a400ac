import type { Channel } from "../channel.ts";
import type { FramePatch } from "../frame.ts";

/** In a page that is still loading, `print()` returns at once and prints later. A `close()` after it must wait for that. */
export function announcePrinting({ call }: Channel): FramePatch {
  return (frame) => {
    const original = frame.print;
    frame.print = function print(this: Window | undefined): void {
      call("window.printing", null).catch(() => {});
      original.call(this ?? frame);
    };
  };
}
