/** The app's settings, as far as headers can have a browser keep to them. */
import { DEFAULT_PORTS, parseHostPattern } from "../../../common/manifest/hosts.ts";
import { type AppManifest, type Permission, PERMISSIONS, servedOriginOf } from "../../../common/manifest/mod.ts";

const FEATURES: Record<Permission, string> = { camera: "camera", microphone: "microphone", location: "geolocation" };
/** The network policy limits where a page may connect, not what it may run. */
const LOCAL_SOURCES = ["'self'", "blob:", "data:"];
const INLINE_SOURCES = ["'unsafe-inline'", "'unsafe-eval'"];

/** Not every browser takes a page's own WebSocket for `'self'`. */
export function socketSourceOf(manifest: AppManifest): string {
  return servedOriginOf(manifest).replace(/^http/, "ws");
}

function sourcesFor(pattern: string): string[] {
  const { isWildcard, host, port = "*" } = parseHostPattern(pattern);
  return Object.keys(DEFAULT_PORTS).map((scheme) => `${scheme}//${isWildcard ? "*." : ""}${host}:${port}`);
}

function allowedHostPolicy(manifest: AppManifest): string {
  const sources = [...LOCAL_SOURCES, socketSourceOf(manifest), ...manifest.network.hosts.flatMap(sourcesFor)];
  return `default-src ${[...sources, ...INLINE_SOURCES].join(" ")}; form-action ${sources.join(" ")}`;
}

/** The headers are added to a response's own, and a browser enforces both. */
export function policyHeaders(manifest: AppManifest): [string, string][] {
  const headers: [string, string][] = [["X-Frame-Options", "SAMEORIGIN"]];
  const refused = PERMISSIONS.filter((name) => !manifest.permissions.includes(name));
  if (refused.length > 0) headers.push(["Permissions-Policy", refused.map((name) => `${FEATURES[name]}=()`).join()]);
  if (manifest.network.sealed) {
    headers.push(["Content-Security-Policy", allowedHostPolicy(manifest)], ["X-DNS-Prefetch-Control", "off"]);
  }
  return headers;
}
