/** What the user has opened, and so what a page may reach. Nothing but the user's own action adds to it. */
import type { Item } from "../../../bridge/htmltoapp.d.ts";
import { BridgeError } from "../../../bridge/protocol/messages.ts";
import { placeOf } from "../../../bridge/protocol/places.ts";
import { type AppManifest, servedOriginOf } from "../../../common/manifest/mod.ts";
import { explained } from "../../files/errors.ts";
import { type Grant, realRootOf } from "../../files/scope.ts";
import type { WorkerClient } from "../../worker/client.ts";

interface GrantOptions {
  /** Grants a file that may be written, and need not exist. */
  toSave?: boolean;
  /** What the path led to when the user opened it. A page may since have moved a link into its place. */
  expected?: Pick<Grant, "root" | "isDirectory">;
}

type Target = Pick<Grant, "root" | "isDirectory">;
type OpenedPlace = Pick<Grant, "path" | "root" | "isDirectory">;

function keyOf({ path, root, isDirectory }: OpenedPlace): string {
  return JSON.stringify([path, root, isDirectory]);
}

function checkSame(path: string, found: Target, expected: Target): void {
  if (expected.root !== found.root || expected.isDirectory !== found.isDirectory) {
    throw new BridgeError("not-found", `"${path}" is no longer what was opened`);
  }
}

/** Throws if the path has gone, or leads elsewhere than when the user opened it. */
export function checkUnchanged(place: OpenedPlace): void {
  const { path } = place;
  checkSame(path, explained(path, () => realRootOf(path, false)), place);
}

export class Grants {
  readonly #byId = new Map<string, Grant>();
  readonly #byPlace = new Map<string, Grant>();

  constructor(private readonly manifest: AppManifest, private readonly worker: WorkerClient) {}

  /** Opening the same thing again gives the same id. */
  add(path: string, { toSave = false, expected }: GrantOptions = {}): Item {
    const { root, isDirectory } = explained(path, () => realRootOf(path, toSave));
    if (expected) checkSame(path, { root, isDirectory }, expected);
    const key = keyOf({ path, root, isDirectory });
    const origin = servedOriginOf(this.manifest);
    const writable = toSave || this.manifest.openWith.role === "editor";
    const grant = this.#byPlace.get(key) ?? { id: crypto.randomUUID(), path, root, isDirectory, writable, origin };
    grant.writable ||= writable;
    this.#byPlace.set(key, grant);
    this.#share(grant);
    return this.itemOf(grant.id);
  }

  /** Returns the item for a place, if it has been granted since the launch. */
  find(place: OpenedPlace): Item | undefined {
    const grant = this.#byPlace.get(keyOf(place));
    return grant && this.itemOf(grant.id);
  }

  itemOf(id: string): Item {
    const grant = this.get(id);
    return { id, ...placeOf(grant, "", grant.isDirectory) };
  }

  get(id: string): Readonly<Grant> {
    const grant = this.#byId.get(id);
    if (!grant) throw new BridgeError("out-of-scope", "No opened item has this id");
    return grant;
  }

  allowWriting(id: string): void {
    this.#share(Object.assign(this.get(id), { writable: true }));
  }

  #share(grant: Grant): void {
    this.#byId.set(grant.id, grant);
    this.worker.tellEveryWorker(`grant ${grant.id}`, "grant", grant);
  }
}
