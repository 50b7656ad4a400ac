/** The settings for updates. */
import type { AppManifest } from "../../common/manifest/mod.ts";
import type { UpdateRequest } from "../updates/mod.ts";
import type { Options } from "./schema.ts";

export function updateRequest({ updateUrl, updateKey, releaseNotes }: Options): UpdateRequest | undefined {
  if (updateUrl === false || (updateUrl ?? updateKey ?? releaseNotes) === undefined) return undefined;
  return { url: updateUrl, keyFile: updateKey, notesFile: releaseNotes };
}

export function changedKeyWarning(earlier: AppManifest, next: AppManifest): string | undefined {
  if (!earlier.updates || !next.updates || earlier.updates.publicKey === next.updates.publicKey) return undefined;
  return "The app that this build replaces has another update key, so its copies will refuse this update. " +
    "Pass the earlier key if you have handed that app out.";
}
