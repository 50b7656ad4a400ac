/** Serves an app's HTTP origin. The site is public to the machine. What the user has opened is not. */
import { DRAFT_PART_SIZE, WEB_WORKER_PATH } from "../../bridge/protocol/handle_calls.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { BACKEND_KEY, isBackendPath, isBackendRoute } from "../../common/manifest/backend.ts";
import { type AppManifest, servedOriginOf } from "../../common/manifest/mod.ts";
import { LOOPBACK } from "../../common/manifest/ports.ts";
import { RESERVED_PATH } from "../../common/site/reserved_path.ts";
import { hasCode } from "../../common/system/errors.ts";
import type { ClientAddress } from "../../common/system/interface/network.ts";
import { logError } from "../process/log.ts";
import { type DraftPart, receiveDraftParts } from "../serving/draft_parts.ts";
import { textResponse } from "../serving/responses.ts";
import type { Router } from "../serving/router.ts";
import { respondPrefixed } from "../serving/script_prefix.ts";
import type { WorkerShell } from "../shell/mod.ts";
import type { BackendRunner } from "../backend/worker/mod.ts";
import { answerOverHttp } from "../backend/worker/requests.ts";
import { answerFrom, listen, refusal } from "./http_server.ts";
import type { OriginGuard } from "./origin_guard.ts";

/**
 * Puts the code for handles before the script of each dedicated worker. A request does not say whether that is a
 * module, so the code stands there whole.
 */
function injectWorkerScript(router: Router, code: string): Pick<Router, "serve"> {
  router.reserve(WEB_WORKER_PATH.slice(RESERVED_PATH.length), (_path, _request, respond) => {
    respond(textResponse(200, code, "text/javascript"));
  });
  return {
    serve(request, respond): void {
      const isWorker = request.header("Sec-Fetch-Dest") === "worker" && !request.url.endsWith(WEB_WORKER_PATH);
      router.serve(request, isWorker ? (response) => respondPrefixed(response, code, respond) : respond);
    },
  };
}

interface OriginSetup {
  manifest: AppManifest;
  router: Router;
  webWorkerScript: string;
  writeDraftPart(part: DraftPart): void;
  backend: BackendRunner;
}

function acceptDraftParts({ router, writeDraftPart }: OriginSetup): void {
  receiveDraftParts(router, {
    // The guard has already checked the sender, and over HTTP any body is safe to read.
    isFromPageScript: () => true,
    write(part, done): void {
      try {
        writeDraftPart(part);
      } catch (error) {
        return done(error as Error);
      }
      done();
    },
  });
}

/** Answers any request at the origin, without checking who sent it. */
export function originAnswer(setup: OriginSetup): (request: Request) => Promise<Response> {
  const { manifest, backend } = setup;
  const router = injectWorkerScript(setup.router, setup.webWorkerScript);
  acceptDraftParts(setup);
  return async (request) => {
    const path = new URL(request.url).pathname;
    const isForBackend = manifest.backend && isBackendPath(manifest.backend, path);
    if (isForBackend) return await answerOverHttp(manifest, backend, request);
    const isPart = path.startsWith(RESERVED_PATH) && request.method === "POST" &&
      request.headers.get("Content-Length") === String(DRAFT_PART_SIZE);
    return await answerFrom(router, request, isPart ? await request.arrayBuffer() : undefined);
  };
}

/** WebKit's caches would hand the response to another site's frame, with no request for the guard to refuse. */
function keptToOwnPages(response: Response): Response {
  response.headers.set("Cross-Origin-Resource-Policy", "same-origin");
  return response;
}

/**
 * With `referrerpolicy="origin"` an opened page's requests name the app's first page. A WebKit that does not mark them
 * as another site's must therefore load nothing for such a page but opened files.
 */
function confineOpenedPage({ headers }: Response, reserved: string): void {
  headers.append("Content-Security-Policy", `default-src ${reserved} data: 'unsafe-inline'`);
}

const HIDDEN_CONNECTIONS = "The system does not say which program makes a connection. So a server on another port of " +
  `${LOOPBACK}, whose page the app has shown, can reach its opened files and routes. Load that page from localhost.`;
const FOREIGN_CONNECTION = "The app refused a request that had its cookie but did not come from its webview. " +
  `If your own page gets status 403, load other local servers' pages from localhost instead of ${LOOPBACK}.`;

/** A system that has never shown WebKit's connections leaves the cookie to decide, so that the app's own pages work. */
function webViewCheck(shell: WorkerShell, serverPort: number): (client: ClientAddress) => boolean {
  const logged = new Set<string>();
  let hasSeenWebKit = false;
  return ({ hostname, port }) => {
    if (hostname !== LOOPBACK) return false;
    const isWebView = shell.isWebViewConnection!(port, serverPort);
    if (isWebView !== undefined) hasSeenWebKit = true;
    if (isWebView) return true;
    const problem = hasSeenWebKit ? FOREIGN_CONNECTION : HIDDEN_CONNECTIONS;
    if (!logged.has(problem)) logError(problem);
    logged.add(problem);
    return !hasSeenWebKit;
  };
}

export function startOriginServer(
  { port, itemsKey }: { port: number; itemsKey: string },
  setup: OriginSetup,
  guard: OriginGuard,
  shell: WorkerShell,
): void {
  const { manifest, backend } = setup;
  const answer = originAnswer(setup);
  const isWebView = webViewCheck(shell, port);

  async function guardedAnswer(request: Request, client: () => ClientAddress): Promise<Response> {
    const { headers } = request;
    const isFromWebView = (): boolean => isWebView(client());
    const path = new URL(request.url).pathname;
    const reserved = servedOriginOf(manifest) + RESERVED_PATH;
    if (manifest.backend && isBackendRoute(manifest.backend, path)) {
      const isOwn = guard.admitsToBackend({ headers, isFromWebView }, `${BACKEND_KEY}=${backend.introduction.key}`);
      return isOwn ? keptToOwnPages(await answer(request)) : refusal("Only the app's own pages reach its back end");
    }
    // The router goes by the address as it was sent, and the back end by its parsed form.
    if (!request.url.startsWith(reserved) && !path.startsWith(RESERVED_PATH)) return await answer(request);
    if (!guard.admitsToFiles({ headers, isFromWebView }, itemsKey)) return refusal("Only the app's own pages get this");
    const response = await answer(request);
    const isSandboxed = response.headers.get("Content-Security-Policy") === "sandbox";
    if (isSandboxed && !headers.has("Sec-Fetch-Site")) confineOpenedPage(response, reserved);
    return response;
  }

  try {
    listen(port, guardedAnswer);
  } catch (error) {
    if (!hasCode(error, "EADDRINUSE")) throw error;
    throw new BridgeError(
      "exists",
      `Another program is using port ${port}, to which this app's stored data belongs. ` +
        `Quit that program, then open the app again.`,
    );
  }
}
