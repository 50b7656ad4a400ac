/** `navigator.geolocation`, for which WKWebView has no provider on macOS. */
import type { Channel } from "../channel.ts";
import type { FramePatch } from "../frame.ts";
import { rethrowLater } from "../listeners.ts";

const CODES = { PERMISSION_DENIED: 1, POSITION_UNAVAILABLE: 2, TIMEOUT: 3 } as const;

interface Watcher {
  success: PositionCallback;
  failure?: PositionErrorCallback | null;
  once: boolean;
  /** Whether it has had a position or an error, after which no timeout applies. */
  isAnswered?: boolean;
  timer?: number;
}

export function provideGeolocation(channel: Channel): FramePatch {
  const watchers = new Map<number, Watcher>();
  let nextId = 1;
  let last: GeolocationPosition | undefined;

  function clearWatch(id: number): void {
    clearTimeout(watchers.get(id)?.timer);
    if (watchers.delete(id) && watchers.size === 0) channel.call("location.stop", null);
  }

  function tell(id: number, result: GeolocationPosition | { code: number; message: string }): void {
    const watcher = watchers.get(id);
    if (!watcher) return;
    watcher.isAnswered = true;
    clearTimeout(watcher.timer);
    if (watcher.once || ("code" in result && result.code === CODES.PERMISSION_DENIED)) clearWatch(id);
    try {
      if ("code" in result) watcher.failure?.({ ...CODES, ...result });
      else watcher.success(result);
    } catch (error) {
      rethrowLater(error);
    }
  }

  function watch(watcher: Watcher, { timeout = Infinity, maximumAge = 0 }: PositionOptions): number {
    if (typeof watcher.success !== "function") throw new TypeError("The first argument must be a function");
    const id = nextId++;
    const isRunning = watchers.size > 0;
    watchers.set(id, watcher);
    // While the location is being watched, the last position is still current.
    if (last && (isRunning || Date.now() - last.timestamp < maximumAge)) queueMicrotask(() => tell(id, last!));
    // The time that the user takes over the system's question does not count.
    function startTimeout(): void {
      if (timeout >= 2 ** 31 || watcher.isAnswered) return;
      watcher.timer = setTimeout(() => tell(id, { code: CODES.TIMEOUT, message: "Timeout expired" }), timeout);
    }
    const refuse = ({ message }: Error): void => tell(id, { code: CODES.PERMISSION_DENIED, message });
    channel.call("location.start", null).then(startTimeout, refuse);
    return id;
  }

  channel.on("location.changed", (position) => {
    const plain = { coords: position, timestamp: Date.now() };
    last = { ...plain, coords: { ...position, toJSON: () => position }, toJSON: () => plain };
    for (const id of [...watchers.keys()]) tell(id, last);
  });
  channel.on("location.failed", ({ denied, message }) => {
    const code = denied ? CODES.PERMISSION_DENIED : CODES.POSITION_UNAVAILABLE;
    for (const id of [...watchers.keys()]) tell(id, { code, message });
  });

  const geolocation: Geolocation = {
    getCurrentPosition: (success, failure, options) => void watch({ success, failure, once: true }, options ?? {}),
    watchPosition: (success, failure, options) => watch({ success, failure, once: false }, options ?? {}),
    clearWatch,
  };
  return (frame) =>
    Object.defineProperty(frame.Navigator.prototype, "geolocation", {
      get: () => geolocation,
      enumerable: true,
      configurable: true,
    });
}
