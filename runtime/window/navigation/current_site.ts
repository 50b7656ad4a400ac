/** Whose document the window shows. While it is another site's, the window gets nothing of the app's. */
import { ORIGIN } from "../../../common/manifest/mod.ts";
import { RESERVED_PATH } from "../../../common/site/reserved_path.ts";
import { isAppAddress, isRemote, otherHostOf, protocolRelativeTarget } from "../../guards/addresses.ts";
import { isNavigation } from "../../serving/requests.ts";
import { type Respond, textResponse } from "../../serving/responses.ts";
import type { ResourceRequest, WebViewEvents } from "../../shell/mod.ts";
import type { BackendRequests } from "../../backend/window/requests.ts";
import type { WindowContext } from "../context.ts";
import type { Title } from "../title.ts";
import { setUpWorkerScripts } from "../worker_scripts.ts";

export interface Site {
  /** The document's address. Undefined while the window has had only a blank page. */
  address(): string | undefined;
  isAppAddress(): boolean;
  /** The other site's host, or undefined for the app's own document. A blank page belongs to whoever opened it. */
  otherHost(): string | undefined;
  /** Whether a page opened the window, and nothing has loaded in it. */
  isBlank(): boolean;
  onCommit(listener: () => void): void;
  events: Pick<WebViewEvents, "committed" | "request">;
}

export function setUpSite(context: WindowContext, title: Title, backendRequests: BackendRequests): Site {
  const { app: { manifest, windows, router, mediaServer, otherHosts }, request, page, replace } = context;
  const workerScripts = setUpWorkerScripts(context);
  const listeners: (() => void)[] = [];
  let address: string | undefined;
  let otherHost = request.byPage?.otherHost;

  function committed(url: string): void {
    if (url.startsWith("about:")) {
      // Not every shell can tell in time that it is the main frame which another site sends to a blank page.
      if (address !== undefined && otherHost === undefined && windows.showOtherSites) replace();
      return;
    }
    // The page that only forwards to another host leaves a blank window blank.
    if (address === undefined && protocolRelativeTarget(url, manifest)) return;
    address = url;
    otherHost = otherHostOf(url, manifest);
    if (otherHost !== undefined) page.forgetDocument();
    title.update();
    for (const listener of listeners) listener();
  }

  function serve(resource: ResourceRequest, respond: Respond): void {
    const target = protocolRelativeTarget(resource.url, manifest);
    // A popup that was opened for such an address bears that host's name before it gets there.
    if (target && isNavigation(resource)) return respond(otherHosts.forward(target));
    const isPrivate = target !== undefined || resource.url.startsWith(ORIGIN + RESERVED_PATH);
    // WebKitGTK says no more than this about who asks for a frame, and a page can withhold it.
    const isForOtherSite = otherHost !== undefined || (!target && isRemote(resource.header("Referer") ?? "", manifest));
    if (isPrivate && isForOtherSite) return respond(textResponse(403, "Only the app's own pages get this"));
    if (target) return otherHosts.relay(target, resource, respond);
    if (backendRequests.serve(resource, respond)) return;
    if (isNavigation(resource)) router.serve(resource, (response) => mediaServer.admitInPolicy(response, respond));
    else workerScripts.serve(resource, respond);
  }

  return {
    address: () => address,
    isAppAddress: () => address !== undefined && isAppAddress(address, manifest),
    otherHost: () => otherHost,
    isBlank: () => request.byPage !== undefined && address === undefined,
    onCommit: (listener) => void listeners.push(listener),
    events: { committed, request: serve },
  };
}
