/** Tells a page where the Worker's loopback media server is, starting it on the first request. */
import { ORIGIN } from "../../../common/manifest/mod.ts";
import { LOOPBACK } from "../../../common/manifest/ports.ts";
import { RESERVED_PATH } from "../../../common/site/reserved_path.ts";
import { policyEdits } from "../../guards/media_policy.ts";
import { respondEdited } from "../../serving/edited_response.ts";
import { type Respond, textResponse } from "../../serving/responses.ts";
import type { ResourceResponse } from "../../shell/mod.ts";
import type { AppContext } from "../context.ts";
import type { Network } from "./allowed_hosts.ts";

export interface MediaServer {
  /** Passes a page on, with a Content-Security-Policy that takes the server for the app's own origin. */
  admitInPolicy(page: ResourceResponse, respond: Respond): void;
}

export function setUpMediaServer(app: AppContext, network: Network): MediaServer {
  const { manifest, shell, pages, router, worker } = app;
  if (shell.web.playsMediaFromScheme || manifest.http) return { admitInPolicy: (page, respond) => respond(page) };
  const secret = crypto.randomUUID();
  // The server has no port until a page plays something.
  const sources = { server: `http://${LOOPBACK}:*/${secret}/`, lookup: `${ORIGIN}${RESERVED_PATH}${secret}` };
  pages.setState({ mediaServerLookup: sources.lookup });
  router.reserve(secret, (_path, _request, respond) => {
    worker.call("startMediaServer", secret, (url) => {
      if (url instanceof Error) respond(textResponse(503, url.message));
      else network.admit(url, () => respond(textResponse(200, url)));
    });
  });

  function admitInPolicy(page: ResourceResponse, respond: Respond): void {
    if (page.status === 206 || !/html/.test(page.headers["Content-Type"])) return respond(page);
    respondEdited(page, (html) => policyEdits(html, sources), respond);
  }

  return { admitInPolicy };
}
