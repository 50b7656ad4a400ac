/** Serves the app's files over loopback HTTP, for a webview whose media elements cannot use the app's scheme. */
import { STAND_IN_ORIGIN } from "../../bridge/backend/calls.ts";
import { isBackendRoute } from "../../common/manifest/backend.ts";
import { type AppManifest, originOf } from "../../common/manifest/mod.ts";
import type { Router } from "../serving/router.ts";
import type { BackendRunner } from "../backend/worker/mod.ts";
import { answerFrom, listen, refusal } from "./http_server.ts";

/** Returns the URL that stands in for the app's origin. Its path is a secret of this launch. */
export function startMediaServer(
  manifest: AppManifest,
  secret: string,
  createRouter: (base: string, headers: Record<string, string>) => Router,
  backend: BackendRunner,
): string {
  const headers = {
    "Access-Control-Allow-Origin": originOf(manifest),
    "Access-Control-Allow-Credentials": "true",
    "Cross-Origin-Resource-Policy": "cross-origin",
    "Content-Security-Policy": "sandbox",
  };

  async function answer(request: Request): Promise<Response> {
    if (!request.url.startsWith(`${base}/`)) return refusal("");
    const url = new URL(STAND_IN_ORIGIN + request.url.slice(base.length));
    const isRoute = request.method === "GET" && manifest.backend && isBackendRoute(manifest.backend, url.pathname);
    if (!isRoute) return await answerFrom(router, request);
    const response = await backend.answer(new Request(url, { headers: request.headers }));
    for (const [name, value] of Object.entries(headers)) response.headers.set(name, value);
    return response;
  }

  const base: string = `http://${listen(0, answer)}/${secret}`;
  const router: Router = createRouter(base, headers);
  return base;
}
