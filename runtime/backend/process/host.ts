/** The Worker of a back end's process: it loads the author's module, and serves the app until it is told to stop. */
import { atMost, WorkUnderWay } from "../../../common/system/work_under_way.ts";
import { fileUrlOf } from "../../process/file_url.ts";
import { AppConnection } from "./app_connection.ts";
import { type BackendModule, runHook } from "./exports.ts";
import { provideApi, provideNodeGlobals, redirectExits } from "./globals.ts";
import { serveHttp } from "./http.ts";
import { PageRequests } from "./page_requests.ts";
import { PayloadStore } from "./large_values.ts";
import { type BackendSetup, STOP_STAGE_MS, type ToBackend } from "../protocol.ts";
import type { FromHost, ToHost } from "./supervisor.ts";

/** Saved before the author's code can replace it. */
const tellSupervisor: (message: FromHost) => void = self.postMessage?.bind(self);

async function loadModule(path: string): Promise<BackendModule> {
  // A copy, because a module that exports `then` would be taken for a promise.
  const { then: _, ...exported } = await import(fileUrlOf(path));
  await runHook(exported, "onStart");
  return exported;
}

async function serve(setup: BackendSetup, variables: Record<string, string>): Promise<void> {
  const loaded = Promise.withResolvers<BackendModule>();
  const payloads = new PayloadStore();
  const work = new WorkUnderWay();
  const streamEndings = new WorkUnderWay();
  const requests = new PageRequests(loaded.promise, payloads, work, streamEndings);
  const connection = new AppConnection(setup, receive);
  const files = provideApi(setup, connection);

  async function stop(): Promise<void> {
    await atMost(STOP_STAGE_MS, loaded.promise.then(() => work.whenIdle()));
    requests.closeStreams();
    const ending = Promise.all([closeResponses(), streamEndings.isBusy && streamEndings.whenIdle()]);
    await atMost(STOP_STAGE_MS, ending);
    await atMost(STOP_STAGE_MS, loaded.promise.then((module) => runHook(module, "onStop")).catch(console.error));
    tellSupervisor({ endReason: "" });
  }

  async function receive(message: ToBackend): Promise<void> {
    if (message.type === "stop") return await stop();
    if (message.type === "documentGone") return requests.forgetDocument(message.window);
    if (message.type === "fileReply") return files.settle(message.id, message.json);
    if (message.type === "fileChanged") return files.changed(message.detail);
    connection.send({ type: "outcome", id: message.id, outcome: await requests.perform(message) });
  }

  const closeResponses = serveHttp(setup, loaded.promise, payloads, work);
  provideNodeGlobals(setup, variables);
  redirectExits((code) => tellSupervisor({ endReason: `exited with code ${code}` }));
  tellSupervisor({ isListening: true });
  // An error here is uncaught, and so ends the process.
  loaded.resolve(await loadModule(setup.module));
}

export function hostBackend(): void {
  addEventListener("message", (event: MessageEvent<ToHost>) => {
    event.stopImmediatePropagation();
    if (event.data === "heartbeat") tellSupervisor("heartbeat");
    else serve(event.data.setup, event.data.variables);
  });
}
