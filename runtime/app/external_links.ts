/** Hands links to the default browser or another program. */
import * as v from "valibot";
import { RATES } from "../../bridge/protocol/limits.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { isAllowedHost } from "../../common/manifest/hosts.ts";
import type { DialogQueue } from "../dialogs/queue.ts";
import { rateLimit } from "../guards/rate_limit.ts";
import type { AppContext } from "./context.ts";

export const EXTERNAL_SCHEMES = /^(https?|mailto|tel):$/;

export interface ExternalLinks {
  /** Whether the app's pages may load it. */
  isReachable(url: URL): boolean;
  /**
   * Opens a link in another program. An app with a restricted network asks first, since an address can carry data.
   * Returns false over the rate limit.
   */
  open(url: URL, dialogs: DialogQueue): boolean;
}

export function setUpExternalLinks({ manifest, shell: { desktop }, pages }: AppContext): ExternalLinks {
  const { sealed, hosts } = manifest.network;
  const isWithinRate = rateLimit(RATES.externalLinks);
  const isReachable = (url: URL): boolean => !sealed || isAllowedHost(hosts, url);

  function open(url: URL, dialogs: DialogQueue): boolean {
    if (!isWithinRate()) return false;
    if (isReachable(url)) {
      desktop.openExternal(url.href);
      return true;
    }
    if (!dialogs.admits()) return false;
    const title = "Open this link in another app?";
    dialogs.ask({ title, message: url.href, buttons: ["Open", "Cancel"], cancel: 1 }, ({ button }) => {
      if (button === 0) desktop.openExternal(url.href);
    });
    return true;
  }

  pages.handle("app.openExternal", v.string(), (text, { dialogs }) => {
    const url = URL.parse(text);
    if (!url || !EXTERNAL_SCHEMES.test(url.protocol)) {
      throw new BridgeError("invalid-argument", "Only http, https, mailto and tel links open");
    }
    if (!open(url, dialogs)) throw new BridgeError("denied", "Too many links in a short time");
  });
  return { isReachable, open };
}
