/** The page's side of the handles in its workers. */
import type { Frame } from "../frame.ts";
import { type DirectoryHandle, type Handle, locatorOrNothing, openDraft } from "./handles.ts";
import { answerRequests } from "./port_calls.ts";
import { beforeFirstHandle } from "./records.ts";
import { HANDLES_FOLLOW, type LinkRequest, onLinkRequest, onNewWorker, PLAIN_METHODS } from "./worker_messages.ts";
import type { Draft } from "./writable.ts";

function checkedHandle(value: object): Handle {
  if (!locatorOrNothing(value)) throw new TypeError("Not a handle of an opened file or folder");
  return value as Handle;
}

async function entriesOf(folder: Handle): Promise<Handle[]> {
  const entries: Handle[] = [];
  for await (const entry of (folder as DirectoryHandle).values()) entries.push(entry);
  return entries;
}

/** Does what one worker asks for, with no more rights than the handles that it sends. */
class WorkerLink {
  readonly #drafts = new Map<number, Draft>();
  #nextDraft = 0;
  #hasEnded = false;

  constructor(private readonly port: MessagePort) {
    answerRequests(port, (request: LinkRequest) => this.#perform(request));
    port.start();
  }

  /** Frees the locks of the streams that the worker left open. */
  end(): void {
    this.#hasEnded = true;
    this.port.close();
    for (const draft of this.#drafts.values()) draft.discard();
    this.#drafts.clear();
  }

  async #perform(request: LinkRequest): Promise<unknown> {
    switch (request.type) {
      case "call": {
        const handle = checkedHandle(request.handle);
        if (!PLAIN_METHODS.includes(request.method)) throw new TypeError(`A handle has no method "${request.method}"`);
        return await Reflect.apply(Reflect.get(handle, request.method), handle, request.args);
      }
      case "move": {
        const handle = checkedHandle(request.handle);
        await Reflect.apply(handle.move, handle, request.args);
        return handle;
      }
      case "list":
        return await entriesOf(checkedHandle(request.handle));
      case "openDraft":
        return await this.#keep(await openDraft(checkedHandle(request.handle), request.options));
      case "editDraft":
        await this.#draftOf(request.draft).edit(request.edits, { close: request.close });
        if (request.close) this.#drafts.delete(request.draft);
        return;
      case "writePart":
        return await this.#draftOf(request.draft).writePart!(request.at, request.bytes);
      case "discardDraft": {
        const draft = this.#drafts.get(request.draft);
        this.#drafts.delete(request.draft);
        return await draft?.discard();
      }
      case "workerClosing":
        return this.end();
    }
  }

  async #keep(draft: Draft): Promise<number> {
    if (this.#hasEnded) await draft.discard();
    else this.#drafts.set(this.#nextDraft, draft);
    return this.#nextDraft++;
  }

  #draftOf(number: number): Draft {
    const draft = this.#drafts.get(number);
    if (!draft) throw new DOMException("The stream is no longer open. Nothing was saved", "InvalidStateError");
    return draft;
  }
}

/** The workers into whose script the runtime has injected its own. */
const injectedWorkers = new WeakSet<Worker>();
const forewarned = new WeakSet<Worker>();
/** A worker's own link, and those of the workers that it has started. */
const links = new WeakMap<Worker, WorkerLink[]>();

/** Whether the worker was ever sent a handle. Otherwise its messages cannot contain one. */
export function hasHadHandle(worker: Worker): boolean {
  return links.has(worker);
}

export function serveHandlesToWorkers(frame: Frame, { isServed }: { isServed: boolean }): void {
  const { prototype } = frame.Worker;
  const { postMessage, terminate } = prototype;

  onNewWorker(frame, (worker, address) => {
    if (!isServed || !new URL(address, frame.document.baseURI).href.startsWith(`${origin}/`)) return;
    injectedWorkers.add(worker);
    onLinkRequest(worker, (port) => links.set(worker, [...links.get(worker) ?? [], new WorkerLink(port)]));
  });

  /** Tells a worker that handles follow. Throws if the worker lacks the code to restore them. */
  function announceHandles(worker: Worker): void {
    if (!injectedWorkers.has(worker)) {
      const fix = "Post the result of getFile(). In a built app, a worker from a file of the site takes handles";
      throw new frame.DOMException(`This worker cannot use a handle. ${fix}`, "DataCloneError");
    }
    if (forewarned.has(worker)) return;
    forewarned.add(worker);
    postMessage.call(worker, HANDLES_FOLLOW);
  }

  prototype.postMessage = new Proxy(postMessage, {
    apply: (post, worker, args) =>
      beforeFirstHandle(() => announceHandles(worker), () => Reflect.apply(post, worker, args)),
  });
  prototype.terminate = new Proxy(terminate, {
    apply(end, worker, args): void {
      Reflect.apply(end, worker, args);
      for (const link of links.get(worker) ?? []) link.end();
    },
  });
}
