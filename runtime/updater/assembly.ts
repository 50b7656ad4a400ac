/** Puts the new app together from the pieces that the old one has and those that the host sends. */
import type { UpdateProgress } from "../../bridge/htmltoapp.d.ts";
import { writeAll } from "../../common/system/file_io.ts";
import { compression, fs } from "../../common/system/mod.ts";
import type { PlacedPiece, Release } from "../../common/updates/format.ts";
import { hashOf } from "../../common/updates/pieces.ts";
import { type ByteRange, type Host, Reply } from "./host.ts";
import { type LocalPieces, readLocalPiece } from "./local_pieces.ts";
import { damaged } from "./release.ts";

/** Fewer bytes than this between two ranges cost less than another request. */
const MAX_GAP = 16 * 1024;
const FOLDER_MODE = 0o755;

export interface Plan {
  release: Release;
  pieces: PlacedPiece[];
  local: LocalPieces;
  /** What to fetch of the data file, from front to back. */
  ranges: ByteRange[];
  /** Of the pieces that are missing. */
  size: number;
}

export function planDownload(release: Release, pieces: PlacedPiece[], local: LocalPieces): Plan {
  const ranges: ByteRange[] = [];
  let size = 0;
  for (const { hash, offset, packedSize } of new Set(pieces)) {
    if (local.has(hash)) continue;
    size += packedSize;
    const last = ranges.at(-1);
    if (last && offset - last.end <= MAX_GAP) last.end = offset + packedSize;
    else ranges.push({ start: offset, end: offset + packedSize });
  }
  return { release, pieces, local, ranges, size };
}

/** Missing pieces are needed in the data file's order, so one reply serves all of them where `Range` is ignored. */
class Download implements Disposable {
  #reply?: Reply;
  #loaded = 0;

  constructor(
    private readonly host: Host,
    private readonly plan: Plan,
    private readonly onProgress: (progress: UpdateProgress) => void,
  ) {}

  async read({ offset, size, packedSize }: PlacedPiece): Promise<Uint8Array<ArrayBuffer>> {
    if (!this.#reply || offset >= this.#reply.left.end) {
      this.#reply?.[Symbol.dispose]();
      const range = this.plan.ranges.find(({ end }) => offset < end);
      this.#reply = await Reply.open(this.host, this.plan.release.data, range, this.#reply?.address);
    }
    const packed = await this.#reply.readAt(offset, packedSize);
    this.#loaded += packedSize;
    this.onProgress({ loaded: this.#loaded, total: this.plan.size });
    try {
      return compression.inflateRaw(packed, size);
    } catch {
      throw damaged();
    }
  }

  [Symbol.dispose](): void {
    this.#reply?.[Symbol.dispose]();
  }
}

/** Each before those inside it. */
function foldersOf(root: string, { files }: Release): string[] {
  const folders = new Set([root]);
  for (const { path } of files) {
    const names = path.split("/");
    for (let depth = 1; depth < names.length; depth++) folders.add([root, ...names.slice(0, depth)].join("/"));
  }
  return [...folders];
}

/** Every byte is checked as it is written, and is on the disk when this returns. Modes are set whatever the umask. */
export async function assemble(
  root: string,
  plan: Plan,
  host: Host,
  onProgress: (progress: UpdateProgress) => void,
): Promise<void> {
  const { release, local } = plan;
  const folders = foldersOf(root, release);
  for (const folder of folders) {
    fs.mkdir(folder);
    fs.chmod(folder, FOLDER_MODE);
  }
  using download = new Download(host, plan, onProgress);
  const pieces = [...plan.pieces];
  for (const file of release.files) {
    const path = `${root}/${file.path}`;
    using out = fs.open(path, { write: true, createNew: true });
    let offset = 0;
    for (const piece of pieces.splice(0, file.pieces)) {
      const bytes = local.has(piece.hash) ? readLocalPiece(local, piece) : await download.read(piece);
      if (await hashOf(bytes) !== piece.hash) throw damaged();
      writeAll(out, bytes);
      local.set(piece.hash, { path, offset });
      offset += bytes.length;
    }
    fs.chmod(path, file.mode);
    await out.sync();
  }
  for (const folder of folders) {
    using opened = fs.open(folder);
    await opened.sync();
  }
}
