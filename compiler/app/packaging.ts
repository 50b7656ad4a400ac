/** What a platform adds to a finished app before it is distributed: a signature, and archives other than zip. */
import type { BuildError } from "../reporting/errors.ts";
import type { ListedApp } from "./staged_app.ts";

export interface PackagingRequest {
  /** The app's name, made safe for a path. */
  name: string;
  /** Where the app will lie after the build. */
  destination: string;
  dmg: boolean;
  sign?: string;
  notarize?: string;
}

/** Each kind is also its file's extension. */
export type ArchiveKind = "zip" | "dmg";
export type ArchiveWriters = { [Kind in ArchiveKind]?: (app: ListedApp, path: string) => Promise<void> };

export interface Packaging {
  signing?: "developer-id" | "notarized";
  writers: ArchiveWriters;
  /** Signs the app, and then calls `writeArchives` with it or with a copy. */
  run(app: ListedApp, writeArchives: (app: ListedApp) => Promise<void>): Promise<void>;
  /** Why `run` left an archive out. The other results are worth keeping, so the build throws it once they are in place. */
  failure?: BuildError;
}
