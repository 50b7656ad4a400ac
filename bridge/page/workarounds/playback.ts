/**
 * WebKit collects a media element that has no listener and that nothing refers to, unless it is making sound at that
 * moment (`HTMLMediaElement::virtualHasPendingActivity`, in every port). So `new Audio(url).play()` stays silent, with a
 * promise that never settles, when a collection comes before the first sound. This holds an element until it stops.
 */
import type { Frame } from "../frame.ts";

/** Playing to the end gives `pause` too. */
const STATE_EVENTS = ["play", "pause", "emptied", "error"];

export function keepPlayingMedia(frame: Frame): void {
  const prototype = frame.HTMLMediaElement.prototype;
  const { play } = prototype;
  const autoplay = Object.getOwnPropertyDescriptor(prototype, "autoplay")!;
  const playing = new Set<HTMLMediaElement>();

  function update(this: HTMLMediaElement, { type }: Event): void {
    const hasFailed = this.error !== null || (type === "error" && this.networkState === this.NETWORK_NO_SOURCE);
    if (this.paused || hasFailed) playing.delete(this);
    else playing.add(this);
  }

  /** Capturing, because the error of a `source` child does not bubble. */
  function watch(media: HTMLMediaElement): void {
    for (const type of STATE_EVENTS) media.addEventListener(type, update, { capture: true });
  }

  prototype.play = function (this: HTMLMediaElement): Promise<void> {
    const started = play.call(this);
    watch(this);
    if (!this.paused) playing.add(this);
    return started;
  };
  Object.defineProperty(prototype, "autoplay", {
    ...autoplay,
    set(this: HTMLMediaElement, value: boolean): void {
      autoplay.set!.call(this, value);
      // WebKit keeps an element with a listener for as long as it loads, and `play` follows.
      if (value) watch(this);
    },
  });
}
