/** Where Chrome's pickers start, in the order of precedence that their standard gives. */
import * as v from "valibot";
import type { Location } from "../../../bridge/protocol/calls.ts";
import { PICKER_ID, type PickerStart, WELL_KNOWN_FOLDERS } from "../../../bridge/protocol/handle_calls.ts";
import { parentOf } from "../../../common/paths.ts";
import { tryStat } from "../../../common/system/file_io.ts";
import { resolve } from "../../files/scope.ts";
import { LOCATION } from "../../guards/arguments.ts";
import type { DialogShell } from "../../shell/mod.ts";
import type { Grants } from "./grants.ts";
import type { Store } from "../store.ts";

const MAX_IDS = 64;
const Stored = v.array(v.object({ id: v.string(), folder: v.string() }));

export const PickerStartSchema = v.object({
  id: v.pipe(v.string(), v.regex(PICKER_ID)),
  startIn: v.optional(v.union([v.picklist(WELL_KNOWN_FOLDERS), v.object(LOCATION)])),
});

export class PickerFolders {
  #stored?: v.InferOutput<typeof Stored>;

  constructor(private readonly store: Store, private readonly grants: Grants, private readonly dialogs: DialogShell) {}

  /** The folder in which a picker starts. Undefined leaves the choice to the panel. */
  startOf({ id, startIn }: PickerStart): string | undefined {
    const candidates = [
      typeof startIn === "object" ? this.#folderAt(startIn) : undefined,
      id ? this.#lastFolder(id) : undefined,
      typeof startIn === "string" ? this.dialogs.wellKnownFolder(startIn) : undefined,
    ];
    return candidates.find((folder) => folder && tryStat(folder)?.isDirectory);
  }

  remember({ id }: PickerStart, folder: string): void {
    if (!id) return;
    this.#stored = [...this.#read().filter((each) => each.id !== id), { id, folder }].slice(-MAX_IDS);
    this.store.save("pickers", () => this.#stored);
  }

  #lastFolder(id: string): string | undefined {
    return this.#read().find((each) => each.id === id)?.folder;
  }

  #read(): v.InferOutput<typeof Stored> {
    return this.#stored ??= this.store.read("pickers", Stored) ?? [];
  }

  #folderAt(location: Location): string | undefined {
    try {
      const { diskPath } = resolve(this.grants.get(location.id), location);
      return tryStat(diskPath)?.isDirectory ? diskPath : parentOf(diskPath);
    } catch {
      // A handle whose folder has gone is no reason to refuse the picker.
      return undefined;
    }
  }
}
