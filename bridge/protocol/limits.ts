/** What the runtime accepts from a page. Each is far above real use; docs/limits.md lists them. */
const MIB = 1024 * 1024;

export const LIMITS = {
  /** In characters. Content that is longer travels in parts. */
  message: 16 * MIB,
  /** In bytes: a whole-file read as text or Base64, and an HTTP body. */
  text: 256 * MIB,
  /** In bytes: a whole-file read as bytes, and any write. */
  bytes: 1024 * MIB,
  /** In bytes: a value for or from the back end, and a request's body. */
  backendValue: 256 * MIB,
  /** In bytes: an event's detail, and the most of any other value that travels inside a message. */
  backendInline: MIB,
  /** In characters: a title, a label, a tooltip or a path. */
  label: 4096,
  menuItems: 2000,
  menuDepth: 32,
  /** In pixels: a side of the menu bar item's image. */
  imageSide: 8192,
  /** File watches in each window. */
  watches: 256,
  windows: 64,
  /** Opened items that stored handles name. The least recently used is forgotten. */
  storedHandles: 10_000,
} as const;

/** At most `count` within `seconds`. */
export const RATES = {
  notifications: { count: 50, seconds: 10 },
  backendStarts: { count: 5, seconds: 60 },
  dialogs: { count: 30, seconds: 10 },
  externalLinks: { count: 20, seconds: 10 },
} as const;

/** Content travels in parts of this many characters, or of the Base64 of this many bytes. It is a multiple of 12. */
export const PART_SIZE = 1536 * 1024;
