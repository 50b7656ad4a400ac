/** Small JSON files in the app's data folder. Each is `{ "format": 1, "data": ... }`. */
import * as v from "valibot";
import { hasCode } from "../../common/system/errors.ts";
import { makeFolders, readFile, tryStat, writeAll } from "../../common/system/file_io.ts";
import { fs } from "../../common/system/mod.ts";
import { logError } from "../process/log.ts";
import type { ApplicationShell, Cancel } from "../shell/mod.ts";

const STORE_FORMAT = 1;
/** Changes within this time share one write. */
const WRITE_DELAY_MS = 250;

/** A file that does not fit `schema` is kept as `<name>.json.unreadable`, so that nothing overwrites it. */
export function readStored<T>(folder: string, name: string, schema: v.GenericSchema<unknown, T>): T | undefined {
  const path = `${folder}/${name}.json`;
  try {
    const file = v.object({ format: v.literal(STORE_FORMAT), data: schema });
    // The decoder drops a byte-order mark, which an editor may have added.
    return v.parse(file, JSON.parse(new TextDecoder().decode(readFile(path)))).data;
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    logError(`Cannot read ${path}: ${error}`);
    try {
      fs.rename(path, `${path}.unreadable`);
    } catch (renameError) {
      logError(renameError);
    }
  }
}

/** Locks the data folder, since copies of the app write to the same `.new` files. It is held for one small write. */
function lockFolder(folder: string): Disposable {
  const opened = fs.open(folder);
  try {
    opened.lockSync(true);
  } catch {
    // Some network disks have no locks, and must still be written to.
  }
  return opened;
}

export class Store {
  readonly #pending = new Map<string, () => unknown>();
  #cancelWrite?: Cancel;

  constructor(private readonly folder: string, private readonly application: ApplicationShell) {}

  read<T>(name: string, schema: v.GenericSchema<unknown, T>): T | undefined {
    return readStored(this.folder, name, schema);
  }

  /** Whether an earlier `flush` has written it. */
  has(name: string): boolean {
    return tryStat(`${this.folder}/${name}.json`) !== undefined;
  }

  /** Writes what `current` gives, a moment from now. */
  save(name: string, current: () => unknown): void {
    this.#pending.set(name, current);
    this.#cancelWrite ??= this.application.after(WRITE_DELAY_MS, () => this.flush());
  }

  flush(): void {
    this.#cancelWrite?.();
    this.#cancelWrite = undefined;
    for (const [name, current] of this.#pending) {
      const path = `${this.folder}/${name}.json`;
      try {
        makeFolders(this.folder, 0o700);
        using _lock = lockFolder(this.folder);
        using file = fs.open(`${path}.new`, { write: true, create: true, truncate: true, mode: 0o600 });
        writeAll(file, new TextEncoder().encode(JSON.stringify({ format: STORE_FORMAT, data: current() })));
        fs.rename(`${path}.new`, path);
      } catch (error) {
        logError(`Cannot save ${path}: ${error}`);
      }
    }
    this.#pending.clear();
  }
}
