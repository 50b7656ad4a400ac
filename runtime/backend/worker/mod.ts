/** Starts the back end when it is needed, passes its output on, and sends it HTTP requests. */
import type { AppInfo } from "../../../bridge/htmltoapp.d.ts";
import { RATES } from "../../../bridge/protocol/limits.ts";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import { BACKEND_KEY, SOURCE_ROOT } from "../../../common/manifest/backend.ts";
import { RESOURCES } from "../../../common/manifest/mod.ts";
import { backendDataFolder } from "../../../common/system/user_folders.ts";
import { atMost, WorkUnderWay } from "../../../common/system/work_under_way.ts";
import { SECRET_HEADER, SOCKETS, STOP_STAGE_MS, URL_HEADER } from "../protocol.ts";
import { rateLimit } from "../../guards/rate_limit.ts";
import { appFolderOf, findOwnResources } from "../../process/app_folder.ts";
import { logError, printForDeveloper } from "../../process/log.ts";
import { PRIVATE_FOLDER_MODE } from "../../process/private_folders.ts";
import { removeCookie } from "../../loopback/cookie_header.ts";
import type { Emit, WorkerContext } from "../../worker/protocol.ts";
import { pollFiles } from "../../serving/site_watch.ts";
import { BackendProcess } from "./process.ts";

/** A request that fails because the process is ending waits this long for the reason. */
const REASON_MS = 2000;
const HOP_HEADERS = ["Connection", "Host", "Keep-Alive", "Transfer-Encoding", "Upgrade"];

interface Run {
  process: BackendProcess;
  client: Deno.HttpClient;
  /** Gives the message for pages, once the main thread has it too. */
  ended: Promise<string>;
}

function withoutHopHeaders(given: Headers): Headers {
  const headers = new Headers(given);
  for (const name of HOP_HEADERS) headers.delete(name);
  return headers;
}

/** Removes the key from a request, so that the author's code cannot log it. */
function withoutKey(request: Request): { url: string; headers: Headers } {
  const headers = withoutHopHeaders(request.headers);
  removeCookie(headers, BACKEND_KEY);
  return { url: request.url.replace(new RegExp(`[?&]${BACKEND_KEY}=[^&]*$`), ""), headers };
}

export class BackendRunner {
  /** The main thread sends this before any other job for the back end. */
  introduction!: { key: string; platform: AppInfo["platform"] };
  readonly #uploads = new WorkUnderWay();
  #mayStart = rateLimit(RATES.backendStarts);
  #lastReason = "";
  #isQuitting = false;
  #run?: Run;

  constructor(private readonly context: WorkerContext, private readonly emit: Emit) {}

  async start(): Promise<Run> {
    const run = this.#run ?? this.#spawn();
    if (await run.process.listening) return run;
    throw new BridgeError("backend-stopped", await run.ended);
  }

  /** `secret` names the process that is meant. By now it may have ended, and a route's request may have started the next. */
  async kill({ secret, reason }: { secret?: string; reason?: string }): Promise<void> {
    const run = this.#run;
    if (secret !== undefined && secret !== run?.process.secret) return;
    await run?.process.kill(reason);
    await run?.ended;
  }

  /** Watches the back end's bundle, which `dev` rewrites when its source changes. */
  watch(): void {
    const watchFile = pollFiles(() => {
      this.#mayStart = rateLimit(RATES.backendStarts);
      this.emit("backend.rebuilt", null);
    });
    watchFile(`${this.context.resources}/${RESOURCES.backend}`);
  }

  /** The caller has made sure that the request is the app's own. */
  answer(request: Request): Promise<Response> {
    const response = this.#forward(request);
    return request.method === "GET" ? response : this.#uploads.track(response);
  }

  /** The main thread's order to stop takes a shorter way than requests do, and must not overtake them. */
  async prepareForQuit(): Promise<void> {
    if (this.#uploads.isBusy) await atMost(STOP_STAGE_MS, this.#uploads.whenIdle());
    this.#isQuitting = true;
  }

  async #forward(request: Request): Promise<Response> {
    let run: Run | undefined;
    try {
      run = await this.start();
      const { url, headers } = withoutKey(request);
      headers.set(SECRET_HEADER, run.process.secret);
      headers.set(URL_HEADER, url);
      // There is nothing to gain from compression, and `fetch` undoes only some kinds.
      headers.set("Accept-Encoding", "identity");
      const { method, body } = request;
      const init = { method, headers, body, redirect: "manual", client: run.client } as const;
      const response = await fetch("http://localhost/", init);
      const { status, statusText } = response;
      return new Response(response.body, { status, statusText, headers: withoutHopHeaders(response.headers) });
    } catch (error) {
      let { message } = error as Error;
      if (run) await atMost(REASON_MS, run.ended.then((reason) => message = reason));
      return new Response(message, { status: 502 });
    }
  }

  #spawn(): Run {
    const { name, id, version, backend, executable, target } = this.context.manifest;
    // A back end that started now would be killed in the middle of its `onStart`.
    if (this.#isQuitting) throw new BridgeError("backend-stopped", `${name} is quitting`);
    // Another version's back end may not understand this version's pages, or may convert the data under them.
    const resources = findOwnResources(this.context);
    if (!resources) {
      throw new BridgeError(
        "backend-stopped",
        `${name} was moved or replaced while it ran. Quit it, and open it again`,
      );
    }
    if (!this.#mayStart()) {
      const { count, seconds } = RATES.backendStarts;
      const advice = `It was started ${count} times in ${seconds} seconds, so try again later`;
      throw new BridgeError("backend-stopped", `${this.#lastReason}. ${advice}`);
    }
    // A folder of its own, since the runtime's files beside it say what the user has opened.
    const dataFolder = backendDataFolder(id);
    Deno.mkdirSync(dataFolder, { recursive: true, mode: PRIVATE_FOLDER_MODE });
    const process = new BackendProcess(`${appFolderOf(resources, target)}/${executable}`, {
      app: { name, id, version, platform: this.introduction.platform },
      dataFolder,
      module: `${resources}/${RESOURCES.backend}`,
      permissions: backend!.permissions,
    }, (lines) => this.#print(lines));
    const { socketFolder, secret } = process;
    const client = Deno.createHttpClient({ proxy: { transport: "unix", path: `${socketFolder}/${SOCKETS.http}` } });
    process.listening.then((isListening) => {
      if (isListening) this.emit("backend.listening", { path: `${socketFolder}/${SOCKETS.calls}`, secret });
    });
    const ended = process.ended.then((reason) => {
      this.#lastReason = `The back end ${reason || "has stopped"}`;
      this.#run = undefined;
      client.close();
      if (reason) this.#print([this.#lastReason]);
      this.emit("backend.ended", this.#lastReason);
      return this.#lastReason;
    });
    this.#run = { process, client, ended };
    return this.#run;
  }

  #print(lines: string[]): void {
    const isOwnFrame = (line: string): boolean => /^\s+at /.test(line) && line.includes(`/${RESOURCES.backendHost}:`);
    for (const line of lines.filter((line) => !isOwnFrame(line))) {
      const text = line.replaceAll(SOURCE_ROOT, "");
      if (this.context.manifest.dev) printForDeveloper("backend", text);
      else logError(`[backend] ${text}`);
    }
  }
}
