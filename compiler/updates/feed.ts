/** Describes a finished app in a signed feed and its data file. */
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { type AppManifest, GENERATOR } from "../../common/manifest/mod.ts";
import { feedName } from "../../common/manifest/updates.ts";
import { writeAll } from "../../common/system/file_io.ts";
import {
  DATA_MAGIC,
  encodeIndex,
  type Feed,
  FEED_FORMAT,
  indexSize,
  type Piece,
  type Release,
  signedBytes,
} from "../../common/updates/format.ts";
import { hashOf, piecesOf } from "../../common/updates/pieces.ts";
import { DATA_MODE } from "../app/files.ts";
import type { ListedApp } from "../app/staged_app.ts";
import type { Target } from "../host/targets.ts";
import { checkForSignals } from "../host/temporary_folders.ts";
import { platformOf } from "../platforms/mod.ts";
import type { Reporter } from "../reporting/reporter.ts";
import type { UpdateKey } from "./keys.ts";

/** The name has the version, so that no cache pairs a new feed with old data. In a URL, some hosts take `+` for a space. */
export function dataName({ id, target, version }: Pick<AppManifest, "id" | "target" | "version">): string {
  return `${id}-${target}-${version.replaceAll("+", "_")}.update.data`;
}

async function describeFile({ root, files }: ListedApp, path: string): Promise<Release["files"][number]> {
  let pieces = 0;
  for (const _ of piecesOf(join(root, path))) {
    pieces++;
    await checkForSignals();
  }
  return { path, mode: files.get(path)!, pieces };
}

/** Returns the hash of the index. */
async function writeData(path: string, app: string, files: Release["files"], reporter: Reporter): Promise<string> {
  using out = Deno.openSync(path, { write: true, createNew: true });
  const count = files.reduce((sum, file) => sum + file.pieces, 0);
  const packedSizes = new Map<string, number>();
  const pieces: Piece[] = [];
  out.seekSync(DATA_MAGIC.length + indexSize({ files }), Deno.SeekMode.Start);
  for (const file of files) {
    for (const bytes of piecesOf(join(app, file.path))) {
      const hash = await hashOf(bytes);
      if (!packedSizes.has(hash)) {
        const packed = deflateRawSync(bytes);
        writeAll(out, packed);
        packedSizes.set(hash, packed.length);
      }
      pieces.push({ hash, size: bytes.length, packedSize: packedSizes.get(hash)! });
      reporter.progress("Writing the update", pieces.length / count);
    }
  }
  const index = encodeIndex(pieces);
  out.seekSync(0, Deno.SeekMode.Start);
  writeAll(out, new TextEncoder().encode(DATA_MAGIC));
  writeAll(out, index);
  return await hashOf(index);
}

export async function signedFeed(release: Release, key: UpdateKey): Promise<string> {
  const text = JSON.stringify(release);
  const signature = await key.sign(signedBytes(text));
  const feed: Feed = { generator: GENERATOR, format: FEED_FORMAT, release: text, signature };
  return `${JSON.stringify(feed, null, 2)}\n`;
}

/** Nothing may write to `app` afterwards. Both files go into `folder`. */
export async function writeUpdateFiles(
  app: ListedApp,
  { key, notes }: { key: UpdateKey; notes: string },
  folder: string,
  reporter: Reporter,
): Promise<void> {
  const { manifest } = app;
  const { id, target, version, executable } = manifest;
  const files = await Array.fromAsync([...app.files.keys()].sort(), (path) => describeFile(app, path));
  const data = dataName(manifest);
  const indexHash = await writeData(join(folder, data), app.root, files, reporter);
  const { updateRequirements } = platformOf(target as Target);
  const release: Release = { id, target, version, notes, ...updateRequirements, executable, data, indexHash, files };
  Deno.writeTextFileSync(join(folder, feedName(manifest)), await signedFeed(release, key));
  for (const name of [data, feedName(manifest)]) Deno.chmodSync(join(folder, name), DATA_MODE);
}
