/** Fetches the feed and decides whether to believe it. Nothing in it is looked at before its signature has held. */
import * as v from "valibot";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import type { AppManifest } from "../../common/manifest/mod.ts";
import { feedName } from "../../common/manifest/updates.ts";
import { isFileName } from "../../common/paths.ts";
import {
  DATA_MAGIC,
  decodeIndex,
  FEED_FORMAT,
  indexSize,
  MAX_FEED_BYTES,
  type PlacedPiece,
  type Release,
  signedBytes,
} from "../../common/updates/format.ts";
import { hashOf } from "../../common/updates/pieces.ts";
import { type Host, Reply } from "./host.ts";

const ALGORITHM = "Ed25519";

function staysInside(path: string): boolean {
  return path.split("/").every(isFileName);
}

const Path = v.pipe(v.string(), v.check(staysInside, "a path leads out of the app"));
const Version = v.pipe(v.string(), v.regex(/^\d+(\.\d+){0,2}([-+][0-9A-Za-z.+-]+)?$/, "a version is not valid"));
const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

const FeedText = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ format: v.number(), release: v.optional(v.unknown()), signature: v.optional(v.unknown()) }),
);

const ReleaseText = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    id: v.string(),
    target: v.string(),
    version: Version,
    notes: v.string(),
    minimumMacos: v.optional(Version),
    executable: Path,
    data: Path,
    indexHash: v.string(),
    files: v.array(v.object({ path: Path, mode: v.pipe(Count, v.maxValue(0o777)), pieces: Count })),
  }),
  v.check(({ files, executable }) => files.some(({ path }) => path === executable), "it has no program"),
);

async function fetchFeed(host: Host, name: string): Promise<string> {
  using reply = await Reply.open(host, name);
  const decoder = new TextDecoder();
  let text = "";
  while (reply.left.start <= MAX_FEED_BYTES) {
    const bytes = await reply.readSome(MAX_FEED_BYTES);
    if (bytes.length === 0) return text + decoder.decode();
    text += decoder.decode(bytes, { stream: true });
  }
  throw new BridgeError("too-large", `What ${host.url.host} sends is too long to be the update feed`);
}

async function isSignedBy(publicKey: string, release: unknown, signature: unknown): Promise<boolean> {
  if (typeof release !== "string" || typeof signature !== "string") return false;
  try {
    const key = await crypto.subtle.importKey("raw", Uint8Array.fromBase64(publicKey), ALGORITHM, false, ["verify"]);
    return await crypto.subtle.verify(ALGORITHM, key, Uint8Array.fromBase64(signature), signedBytes(release));
  } catch {
    // The signature is not Base64.
    return false;
  }
}

/** The release that the app's own key has signed for this id and target, whatever its version. */
export async function fetchRelease(host: Host, manifest: AppManifest): Promise<Release> {
  const feed = v.safeParse(FeedText, await fetchFeed(host, feedName(manifest)));
  if (!feed.success) throw new BridgeError("io", `What ${host.url.host} sends is not an update feed. Try again later`);
  const { format, release, signature } = feed.output;
  if (format !== FEED_FORMAT) {
    throw new BridgeError("unsupported", "The update is in a format that this app does not know. Download it anew");
  }
  if (!await isSignedBy(manifest.updates!.publicKey, release, signature)) {
    throw new BridgeError("denied", "The update is not signed with this app's key, so it was refused");
  }
  const parsed = v.safeParse(ReleaseText, release);
  if (!parsed.success) throw new BridgeError("denied", `The update was refused: ${parsed.issues[0].message}`);
  const { id, target } = parsed.output;
  if (id !== manifest.id || target !== manifest.target) {
    throw new BridgeError("denied", `The update is for ${id} on ${target}, so it was refused`);
  }
  return parsed.output;
}

export function damaged(): BridgeError {
  return new BridgeError("denied", "The download differs from what was signed, so it was refused. Try again later");
}

export async function fetchIndex(host: Host, release: Release): Promise<PlacedPiece[]> {
  const start = DATA_MAGIC.length;
  const size = indexSize(release);
  using reply = await Reply.open(host, release.data, { start, end: start + size });
  const index = await reply.readAt(start, size);
  if (await hashOf(index) !== release.indexHash) throw damaged();
  return decodeIndex(index);
}
