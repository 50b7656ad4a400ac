/** The scoped file bridge and the URLs of opened items. This thread checks arguments, and the Worker does the work. */
import * as v from "valibot";
import { BridgeError, type DetailOf } from "../../../bridge/protocol/messages.ts";
import { ITEMS_ROUTE } from "../../../bridge/protocol/places.ts";
import { Label, LOCATION, PathText, Upload } from "../../guards/arguments.ts";
import { type CallTable, EncodedResult, type Schema } from "../../page/calls.ts";
import type { WorkerClient } from "../../worker/client.ts";
import type { PageJobs } from "../../worker/protocol.ts";
import { serveInWorker } from "../../serving/remote_body.ts";
import type { AppContext } from "../context.ts";

const WRITE = { ...LOCATION, content: Upload, atomic: v.boolean(), createIntermediates: v.boolean() };

/** Calls that read no content. Pages make them in loops, so the main thread waits briefly for the answer. */
const QUICK_METHODS = new Set<keyof PageJobs>(["fs.stat", "handles.describe"]);

type ChangeListener = (detail: DetailOf<"fs.changed">) => void;

/** The pages of windows, or the back end. The Worker keeps apart the work of each `id`. */
interface Callers {
  pages: Pick<CallTable<{ id: number }>, "handleLater">;
  worker: WorkerClient;
}

export interface Files {
  /** Listens for file changes on behalf of a caller that is not a window. */
  onChangeFor(id: number, listener: ChangeListener): void;
}

/** Has the Worker answer a call. */
export function passToWorker<M extends keyof PageJobs>(
  { pages, worker }: Callers,
  method: M,
  schema: Schema<M>,
): void {
  pages.handleLater(method, schema, (args, reply, { id }) => {
    const job = { window: id, method, args };
    const done = (json: string | Error): void => reply(json instanceof Error ? json : new EncodedResult(json));
    if (QUICK_METHODS.has(method)) worker.callQuick(job, done);
    else worker.call("pageJob", job, done);
  });
}

export function passFileCalls(app: Callers): void {
  passToWorker(app, "fs.stat", v.object(LOCATION));
  passToWorker(app, "fs.list", v.object(LOCATION));
  passToWorker(app, "fs.readText", v.object({ ...LOCATION, encoding: v.optional(Label) }));
  passToWorker(app, "fs.readData", v.object({ ...LOCATION, asText: v.boolean() }));
  passToWorker(app, "fs.writeText", v.object({ ...WRITE, encoding: Label }));
  passToWorker(app, "fs.writeData", v.object(WRITE));
  passToWorker(app, "fs.createDirectory", v.object({ ...LOCATION, createIntermediates: v.boolean() }));
  passToWorker(app, "fs.remove", v.object({ ...LOCATION, recursive: v.boolean() }));
  passToWorker(
    app,
    "fs.move",
    v.object({ ...LOCATION, to: PathText, createIntermediates: v.boolean(), overwrite: v.boolean() }),
  );
  passToWorker(app, "fs.watch", v.object({ ...LOCATION, watch: v.number() }));
  passToWorker(app, "fs.unwatch", v.object({ watch: v.number() }));
  passToWorker(app, "content.stage", v.object({ staged: v.number(), part: v.string() }));
  passToWorker(app, "content.take", v.object({ held: v.number() }));
}

function passHandleCallsToWorker(app: AppContext): void {
  const Offset = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
  const Edit = v.union([v.object({ at: Offset, data: v.string() }), v.object({ size: Offset })]);
  passToWorker(app, "drafts.open", v.object({ ...LOCATION, keepExistingData: v.boolean(), exclusive: v.boolean() }));
  passToWorker(app, "drafts.edit", v.object({ draft: v.number(), edits: v.array(Edit), close: v.boolean() }));
  passToWorker(app, "drafts.discard", v.object({ draft: v.number() }));
  passToWorker(app, "handles.describe", v.object(LOCATION));
  passToWorker(app, "handles.remove", v.object({ ...LOCATION, recursive: v.boolean() }));
  passToWorker(app, "handles.move", v.object({ from: v.object(LOCATION), to: v.object(LOCATION) }));
  passToWorker(app, "handles.uniqueId", v.object({ kind: Label, path: v.string() }));
}

export function setUpFiles(app: AppContext): Files {
  const { shell, windows, pages, router, worker } = app;
  const changeListeners = new Map<number, ChangeListener>();
  passFileCalls(app);
  passHandleCallsToWorker(app);
  worker.on("fs.changed", ({ window, detail }) => {
    windows.withId(window)?.page.emit("fs.changed", detail);
    changeListeners.get(window)?.(detail);
  });
  pages.onDocumentGone(({ id }) => worker.tell("forgetDocument", id));
  pages.handleLater("app.reveal", v.object(LOCATION), (location, reply) => {
    if (!shell.desktop.reveal) throw new BridgeError("unsupported", "A browser cannot show a file in the file manager");
    worker.call("diskPathOf", location, (path) => reply(path instanceof Error ? path : shell.desktop.reveal!(path)));
  });
  router.reserve(ITEMS_ROUTE, (_, request, respond) => serveInWorker(worker, request, respond));
  return { onChangeFor: (id, listener) => void changeListeners.set(id, listener) };
}
