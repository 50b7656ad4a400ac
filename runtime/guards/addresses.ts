/** Tells the app's own addresses from those of other sites. */
import { webAddressOf } from "../../bridge/protocol/web_address.ts";
import { type AppManifest, ORIGIN, originOf, servedOriginOf } from "../../common/manifest/mod.ts";
import { RESERVED_PATH } from "../../common/site/reserved_path.ts";

export const WEB_SCHEMES = /^https?:$/;

export function isAt(url: string, origin: string): boolean {
  return url.startsWith(`${origin}/`) || url === origin;
}

/** Under `dev`, the server's pages are the app's too. */
export function isAppAddress(url: string, manifest: AppManifest): boolean {
  return isAt(url, servedOriginOf(manifest)) || isAt(url, originOf(manifest));
}

/**
 * The other site's host: undefined for the app's own address, and empty where there is no host. A blob counts as its
 * maker's.
 */
export function otherHostOf(url: string, manifest: AppManifest): string | undefined {
  const address = url.replace(/^blob:/, "");
  return isAppAddress(address, manifest) ? undefined : URL.parse(address)?.host ?? "";
}

export function isRemote(url: string, manifest: AppManifest): boolean {
  return /^https?:/.test(url) && !isAppAddress(url, manifest);
}

/** An opened file is not the app's own. A blank page counts as such, since its maker has been judged already. */
export function isOwnDocument(url: string, manifest: AppManifest): boolean {
  if (url.startsWith("about:")) return true;
  if (url.startsWith("blob:")) return otherHostOf(url, manifest) === undefined;
  return isAppAddress(url, manifest) && !new URL(url).pathname.startsWith(RESERVED_PATH);
}

/** What a protocol-relative address stands for. Only a page on the app's scheme makes such a thing. */
export function protocolRelativeTarget(url: string, manifest: AppManifest): URL | undefined {
  const address = originOf(manifest) === ORIGIN ? webAddressOf(url, ORIGIN) : undefined;
  return address === undefined ? undefined : new URL(address);
}
