/** Lets the event loop of a page, or of Deno, take a turn. */

/** Not with a timer: a hidden page gets one only once a second, and in Deno one loads the Node layer. */
export async function eventLoopTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
  port1.close();
}
