/**
 * On a busy machine, WebKitGTK 2.50 sometimes stops a moment into a file to wait for data that it already has, and
 * waits for ever. A seek does not end that, but pausing and playing again does.
 */
import type { Frame } from "../frame.ts";

function hasAllData({ buffered, currentTime, duration }: HTMLMediaElement): boolean {
  const last = buffered.length - 1;
  return last >= 0 && buffered.start(last) <= currentTime && buffered.end(last) >= duration;
}

export function restartStalledMedia(frame: Frame): void {
  const prototype = frame.HTMLMediaElement.prototype;
  const { pause, play } = prototype;

  function restart(this: HTMLMediaElement): void {
    const isWaiting = !this.paused && !this.seeking && this.readyState < this.HAVE_FUTURE_DATA;
    if (!isWaiting || !hasAllData(this)) return;
    pause.call(this);
    // It rejects if the page pauses the element first.
    play.call(this).catch(() => {});
  }

  prototype.play = function (this: HTMLMediaElement): Promise<void> {
    const started = play.call(this);
    this.addEventListener("stalled", restart);
    return started;
  };
  // Also covers playback that `autoplay` or the element's own controls start.
  frame.addEventListener("play", ({ target }) => {
    if (target instanceof frame.HTMLMediaElement) target.addEventListener("stalled", restart);
  }, true);
}
