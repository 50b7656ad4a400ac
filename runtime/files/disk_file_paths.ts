/**
 * The paths behind the `File` objects that stay on disk. WebKit opens such a path at each read and follows links. So a
 * page must never move a link into one, which could lead outside what the user opened.
 */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { childOf, isInside, nameOf } from "../../common/paths.ts";
import { lstatOrNothing } from "../../common/system/file_io.ts";
import { checkIsFile } from "./reading.ts";
import type { Resolved } from "./scope.ts";

function passesLink(start: string, names: string[]): boolean {
  let path = start;
  for (const name of names) {
    if (lstatOrNothing(path)?.isSymlink) return true;
    path = childOf(path, name);
  }
  return lstatOrNothing(path)?.isSymlink ?? false;
}

/** None is ever taken back, since a `File` can outlive its page in another window. */
export class DiskFilePaths {
  readonly #paths = new Set<string>();

  /** Gives the path. */
  add(place: Resolved): string {
    checkIsFile(place);
    this.#paths.add(place.diskPath);
    return place.diskPath;
  }

  checkMove(from: string, to: string): void {
    for (const path of this.#paths) {
      if (isInside(to, path) && passesLink(from, path.slice(to.length).split("/").filter(Boolean))) {
        throw new BridgeError(
          "denied",
          `A link cannot take the place of "${nameOf(path)}", which a page has as a File`,
        );
      }
    }
  }
}
