/** A worker's way to the page, which calls the methods of its handles. */
import { requestsTo } from "../port_calls.ts";
import { LINK_REQUEST, type LinkRequest } from "../worker_messages.ts";

/** Saved before the site's script can replace it, as scripts written for several kinds of scope do. */
const postToParent = self.postMessage.bind(self);
let send: ((request: LinkRequest) => Promise<unknown>) | undefined;

export function isLinked(): boolean {
  return send !== undefined;
}

export function requestLink(port: MessagePort): void {
  postToParent(LINK_REQUEST, { transfer: [port] });
}

export function openLink(): void {
  const { port1, port2 } = new MessageChannel();
  send = requestsTo(port1);
  port1.start();
  requestLink(port2);
  self.close = new Proxy(self.close, {
    apply(close): void {
      askPage({ type: "workerClosing" });
      close.call(self);
    },
  });
}

export function askPage<T>(request: LinkRequest): Promise<T> {
  return send!(request) as Promise<T>;
}
