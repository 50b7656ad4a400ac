/** Threads as Workers. Messages take a `MessageChannel`, which can be read without an event loop, or a `Mailbox`. */
import type * as nodeThreads from "node:worker_threads";
import type { MainThread, Thread, Threads } from "../interface/threads.ts";
import { Mailbox, mailboxMemory } from "./mailbox.ts";

/** A Worker that has not started by now never will. */
const START_LIMIT_MS = 30_000;
/** The longest that `sendAndWait` stands still. A slow disk holds up only the Worker. */
const QUICK_ANSWER_MS = 0.5;
const SPIN_MS = 0.1;
/** How long the Worker stands waiting after a message from `sendAndWait`, in case those come in a loop. */
const NEXT_QUICK_MESSAGE_MS = 1;
/** After this long with such messages, the Worker's event loop gets a turn. */
const QUICK_RUN_MS = 10;
const POLL_MS = 5;

/** The only message on the Worker's own port. */
interface FirstMessage {
  setup: unknown;
  port: MessagePort;
  mailboxes: Record<"toWorker" | "toMain", SharedArrayBuffer>;
  /** A file that the Worker keeps locked for as long as it lives. */
  lockPath?: string;
}

/** In a Worker. It is kept here so that it is never collected, which would release its lock. */
let ownLockFile: Deno.FsFile | undefined;

/** No `error` event reaches the main thread. But a Worker's files close when it ends, and so its lock goes. */
function openLockFile(): { path: string; file: Deno.FsFile } | undefined {
  try {
    const path = Deno.makeTempFileSync({ prefix: "htmltoapp-worker-" });
    return { path, file: Deno.openSync(path) };
  } catch {
    return undefined;
  }
}

function post(port: MessagePort, mailbox: Mailbox<unknown>, message: unknown, transfer?: ArrayBuffer): void {
  // Even an empty transfer list takes Deno off its fast path.
  if (transfer) port.postMessage(message, [transfer]);
  else port.postMessage(message);
  mailbox.countMessage();
}

function start<Sent, Received>(
  scriptUrl: string,
  { name, setup, isMonitored }: Parameters<Threads["start"]>[1],
): Thread<Sent, Received> {
  // An import of any `node:` module would slow every launch.
  const { receiveMessageOnPort }: typeof nodeThreads = globalThis.process.getBuiltinModule("node:worker_threads");
  const lock = isMonitored ? openLockFile() : undefined;
  const createdAt = performance.now();
  const toWorker = new Mailbox<Sent>(mailboxMemory());
  const toMain = new Mailbox<Received>(mailboxMemory());
  const { port1: port, port2 } = new MessageChannel();
  const mailboxes = { toWorker: toWorker.memory, toMain: toMain.memory };
  const first: FirstMessage = { setup, port: port2, mailboxes, lockPath: lock?.path };
  new Worker(scriptUrl, { type: "module", name }).postMessage(first, [port2]);
  let hasStarted = false;

  function receive(waitMs = 0): Received | undefined {
    const received = receiveMessageOnPort(port as unknown as nodeThreads.MessagePort);
    if (received) {
      hasStarted = true;
      toMain.countMessage();
      return received.message;
    }
    if (waitMs <= 0) return undefined;
    const deadline = performance.now() + waitMs;
    const neverSignalled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    while (performance.now() < deadline) {
      Atomics.wait(neverSignalled, 0, 0, POLL_MS);
      const message = receive();
      if (message !== undefined) return message;
    }
  }

  return {
    send: (message, transfer) => post(port, toWorker, { message }, transfer),
    sendAndWait(message): Received | undefined {
      toMain.open();
      if (!toWorker.offer(message)) post(port, toWorker, { message, isQuick: true });
      toMain.spin(SPIN_MS);
      return toMain.take(QUICK_ANSWER_MS - SPIN_MS);
    },
    receive,
    isAlive: () => hasStarted ? !lock?.file.tryLockSync(true) : performance.now() - createdAt < START_LIMIT_MS,
    close(): void {
      port.close();
      lock?.file.close();
    },
  };
}

function connectToMain<Sent, Received>({ port, mailboxes, lockPath }: FirstMessage): MainThread<Sent, Received> {
  if (lockPath) {
    ownLockFile = Deno.openSync(lockPath);
    ownLockFile.lockSync(true);
    Deno.removeSync(lockPath);
  }
  const toWorker = new Mailbox<Received>(mailboxes.toWorker);
  const toMain = new Mailbox<Sent>(mailboxes.toMain);
  return {
    send: (message, transfer) => post(port, toMain, message, transfer),
    handOver: (message) => toMain.offer(message),
    listen(listener): void {
      port.onmessage = ({ data }: MessageEvent<{ message: Received; isQuick?: true }>) => {
        toWorker.countMessage();
        listener(data.message);
        if (!data.isQuick) return;
        const end = performance.now() + QUICK_RUN_MS;
        while (performance.now() < end) {
          toWorker.open();
          const next = toWorker.take(NEXT_QUICK_MESSAGE_MS);
          if (next === undefined) return;
          listener(next);
        }
      };
    },
  };
}

export const threads: Threads = {
  currentName: () => "WorkerGlobalScope" in globalThis ? self.name : undefined,
  start,
  onStart(listener): void {
    addEventListener("message", (event) => {
      const first: FirstMessage = (event as MessageEvent).data;
      listener(first.setup as never, connectToMain(first));
    }, { once: true });
  },
  onUncaughtError(listener): void {
    for (const type of ["error", "unhandledrejection"]) {
      addEventListener(type, (event) => {
        event.preventDefault();
        listener(event instanceof ErrorEvent ? event.error : (event as PromiseRejectionEvent).reason);
      });
    }
  },
};
