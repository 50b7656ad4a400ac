/**
 * The assets that a release embeds beside its one script, in place of a source tree, a Deno and a network. Inside a
 * compiled program these files are virtual, so they are only ever read whole.
 */
import { join } from "node:path";
import { zstdDecompressSync } from "node:zlib";
import type { AppManifest } from "../../common/manifest/mod.ts";
import type { Target } from "../host/targets.ts";

export interface ReleaseAssets {
  engine: AppManifest["engine"];
  /** The targets that the release embeds an engine for. */
  targets: Target[];
  assets: string[];
  /** A hash of the release's code. */
  stamp: string;
}

export const RELEASE_INDEX = "assets/index";

/** Each asset is compressed. The suffix also keeps `deno compile` from taking a script among them for a module. */
export function assetFile(name: string): string {
  return `assets/${name.replace(/[^\w.-]/g, (character) => `+${character.charCodeAt(0).toString(16)}+`)}.zst`;
}

export function engineAsset(target: Target): string {
  return `engine-${target}`;
}

function readIndex(): ReleaseAssets | undefined {
  try {
    return JSON.parse(Deno.readTextFileSync(join(import.meta.dirname!, RELEASE_INDEX)));
  } catch (error) {
    if (Deno.build.standalone || !(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** The index of the embedded assets. It is undefined when the tool runs from its source. */
export const releaseAssets: ReleaseAssets | undefined = readIndex();

export function readReleaseAsset(name: string): Uint8Array<ArrayBuffer> {
  const packed = Deno.readFileSync(join(import.meta.dirname!, assetFile(name)));
  // A copy, because a small Buffer is a view of a shared pool.
  return new Uint8Array(zstdDecompressSync(packed, { chunkSize: 1 << 20 }));
}
