/** Messages between the Worker, which has the server and its sockets, and the main thread, which has the tabs. */

export type ToMain =
  | { type: "wake" }
  /** A Worker has begun to listen. The sockets of an earlier one are gone. */
  | { type: "listening" }
  | { type: "arrival"; request: number; json: string }
  | { type: "connected"; connection: string }
  | { type: "frame"; connection: string; frame: string }
  /** `hasLeft` means that the browser closed the socket because its page went away. */
  | { type: "disconnected"; connection: string; hasLeft: boolean }
  | { type: "stopped" };

export type ToFront =
  | { type: "welcome"; request: number; status: number; text: string }
  | { type: "frame"; connection: string; frame: string }
  | { type: "unknown"; connection: string }
  | { type: "stop" };

export interface ThreadChannel<Sent, Received> {
  send(message: Sent): void;
  listen(listener: (message: Received) => void): void;
}

/** With no native run loop, the main thread's event loop runs, and so it can hear a channel. */
export function openThreadChannel<Sent, Received>(): ThreadChannel<Sent, Received> {
  const channel = new BroadcastChannel("htmltoapp-browser-shell");
  return {
    send: (message) => channel.postMessage(message),
    listen(listener): void {
      channel.onmessage = ({ data }) => listener(data);
    },
  };
}
