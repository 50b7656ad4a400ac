/**
 * Returns the web address that `//host/path` stands for, or undefined for any other address. Such an address takes the
 * page's scheme, and so the app's own. This function is sent to workers as source text, so it must be self-contained.
 */
export function webAddressOf(href: string, appOrigin: string): string | undefined {
  const start = appOrigin.slice(0, appOrigin.indexOf("//") + 2);
  if (!href.startsWith(start)) return undefined;
  const rest = href.slice(start.length);
  try {
    const { hostname, port } = new URL(`https://${rest}`);
    const hasPort = /^[^/?#]*:\d+([/?#]|$)/.test(rest);
    // A host without a dot is the app's own, or the first folder of a path that a library has mistaken for a host.
    const isOneWord = !/[.:]/.test(hostname);
    if (isOneWord && !hasPort) return undefined;
    // Local hosts usually have no certificate.
    const isLocal = isOneWord || /^[\d.]+$|^\[|\.(localhost|local|internal|home\.arpa)$/.test(hostname);
    const isPlain = port === "80" || (isLocal && (port !== "" || !hasPort));
    return new URL(`${isPlain ? "http" : "https"}://${rest}`).href;
  } catch {
    return undefined;
  }
}
