/** The app's back end: its calls and events for pages, the opened items for it, and its start and stop. */
import * as v from "valibot";
import type { Outcome } from "../../../bridge/backend/calls.ts";
import { LIMITS } from "../../../bridge/protocol/limits.ts";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import type { BackendSettings } from "../../../common/manifest/backend.ts";
import { servedOriginOf } from "../../../common/manifest/mod.ts";
import { answerMessage, CallTable, type Reply } from "../../page/calls.ts";
import type { AppContext } from "../../app/context.ts";
import { type Files, passFileCalls } from "../../app/files/fs.ts";
import { BackendConnection } from "./connection.ts";
import { handlePathCalls } from "./paths.ts";

/** The back end's id in the Worker's file jobs, which treat it as one more window. Real windows count from 1. */
const BACKEND_WINDOW = 0;

export interface Backend {
  /** See `BACKEND_KEY`. */
  readonly key: string;
  /** Whether any window has loaded a document that is not the app's own. */
  hasShownForeignDocument: boolean;
  start(): void;
  stop(done: () => void): void;
}

function handlePageCalls({ pages }: AppContext, link: BackendConnection, lastEventByWindow: Map<number, number>): void {
  const InlineValue = v.object({ json: v.string(), binaries: v.optional(v.array(v.string())) });
  const SentValue = v.union([InlineValue, v.object({ payload: v.string() })]);
  const Stream = v.object({ stream: v.string() });
  const Call = v.object({ path: v.pipe(v.array(v.string()), v.minLength(1)), args: SentValue });
  // A payload holds the lengths of its parts too, and a character of its text may take three bytes.
  const Offset = v.pipe(v.number(), v.safeInteger(), v.minValue(0), v.maxValue(4 * LIMITS.backendValue));
  const Part = v.object({ payload: v.string(), length: Offset, at: Offset, base64: v.string() });

  function replyTo(window: number, reply: Reply<Outcome>): (outcome: Outcome | Error) => void {
    return (outcome) =>
      reply(outcome instanceof Error ? outcome : { ...outcome, afterEvent: lastEventByWindow.get(window) });
  }

  pages.handleLater("backend.call", Call, ({ path, args }, reply, { id }) => {
    link.request({ type: "backend.call", window: id, path, args }, replyTo(id, reply));
  });
  pages.handleLater("backend.fetch", v.object({ ...Stream.entries, request: SentValue }), (args, reply, { id }) => {
    link.request({ ...args, type: "backend.fetch", window: id }, replyTo(id, reply));
  });
  pages.handleLater("backend.putPart", Part, (args, reply, { id }) => {
    link.request({ ...args, type: "backend.putPart", window: id }, () => reply());
  });
  pages.handleLater("backend.next", Stream, (args, reply, { id }) => {
    if (!link.isRunning) throw new BridgeError("backend-stopped", "The back end stopped before this stream ended");
    link.request({ ...args, type: "backend.next", window: id }, replyTo(id, reply));
  });
  pages.handleLater("backend.close", Stream, (args, reply, { id }) => {
    if (!link.isRunning) return reply();
    link.request({ ...args, type: "backend.close", window: id }, () => reply());
  });
}

function setUpPresentBackend(
  app: AppContext,
  settings: BackendSettings,
  files: Files,
  open: (path: string) => void,
): Backend {
  const { manifest, pages, windows, worker } = app;
  const key = crypto.randomUUID();
  /** The serial of the last event sent to each window that has a document. */
  const lastEventByWindow = new Map<number, number>();
  const fileCalls = new CallTable<{ id: number }>();
  let lastEvent = 0;

  function answerFileCall(id: number, json: string): void {
    answerMessage(json, (json) => link.send({ type: "fileReply", id, json }), (call, reply) => {
      if (!fileCalls.dispatch(call, reply, { id: BACKEND_WINDOW })) throw new BridgeError("unsupported", call.method);
    });
  }

  const link: BackendConnection = new BackendConnection(app, {
    heard(message): void {
      if (message.type === "fileCall") return answerFileCall(message.id, message.json);
      lastEvent++;
      for (const id of lastEventByWindow.keys()) {
        lastEventByWindow.set(id, lastEvent);
        windows.withId(id)?.page.emit("backend.event", {
          serial: lastEvent,
          name: message.name,
          detail: message.detail,
        });
      }
    },
    ended: () => worker.tell("forgetDocument", BACKEND_WINDOW),
  });

  function start(): void {
    if (settings.startsWithApp) link.start();
  }

  handlePageCalls(app, link, lastEventByWindow);
  passFileCalls({ pages: fileCalls, worker });
  handlePathCalls(app, settings, fileCalls, open);
  files.onChangeFor(BACKEND_WINDOW, (detail) => link.send({ type: "fileChanged", detail }));
  pages.setState({
    backend: { routes: settings.routes, sitePaths: settings.sitePaths, key, origin: servedOriginOf(manifest) },
  });
  pages.onDocumentStarted(({ id }) => lastEventByWindow.set(id, 0));
  pages.onDocumentGone(({ id }) => {
    lastEventByWindow.delete(id);
    link.send({ type: "documentGone", window: id });
  });
  worker.tellEveryWorker("backend", "introduceBackend", { key, platform: app.shell.platform });
  worker.on("backend.rebuilt", () => link.stop(start));

  return {
    key,
    hasShownForeignDocument: false,
    start(): void {
      if (manifest.dev) worker.call("watchBackend", null, () => {});
      start();
    },
    stop(done): void {
      if (worker.isRunning) worker.call("prepareBackendForQuit", null, () => link.stop(done));
      else link.stop(done);
    },
  };
}

export function setUpBackend(app: AppContext, files: Files, open: (path: string) => void): Backend | undefined {
  return app.manifest.backend && setUpPresentBackend(app, app.manifest.backend, files, open);
}
