/** The ports at which an app built with `--origin http` may live. */

export const LOOPBACK = "127.0.0.1";

/** Ports below 1024 need root. */
export const PORT_RANGE = { min: 1024, max: 65535 } as const;

/** WebKit loads nothing from these, which the Fetch standard calls bad ports. */
// deno-fmt-ignore
export const BLOCKED_PORTS = [
  1719, 1720, 1723, 2049, 3659, 4045, 4190, 5060, 5061, 6000, 6566, 6665, 6666, 6667, 6668, 6669, 6679, 6697, 10080,
];

export function loopbackOrigin(port: number): string {
  return `http://${LOOPBACK}:${port}`;
}
