/** What an app knows of its updates, and where it finds them. */

export interface UpdateSettings {
  /** The folder on the host that holds the feed. It ends in a slash. */
  url: string;
  /** The 32 bytes of the Ed25519 public key, in Base64. */
  publicKey: string;
}

/** Released apps keep asking for this name, so it must never change. A later format needs a second name. */
export function feedName({ id, target }: { id: string; target: string }): string {
  return `${id}-${target}.update.json`;
}

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}
