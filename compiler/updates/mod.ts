/** Checks what a build needs in order to write updates, before it writes anything. */
import { dirname, join } from "node:path";
import type { AppManifest } from "../../common/manifest/mod.ts";
import { feedName, isLoopback, type UpdateSettings } from "../../common/manifest/updates.ts";
import { decodeText } from "../../common/text/encoding.ts";
import type { ListedApp } from "../app/staged_app.ts";
import { readInput } from "../input/files.ts";
import { InputError } from "../reporting/errors.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { dataName, writeUpdateFiles } from "./feed.ts";
import { holdsPrivateKey, readUpdateKey } from "./keys.ts";

const MAX_NOTES_BYTES = 64 * 1024;

export interface UpdateRequest {
  url?: string;
  keyFile?: string;
  notesFile?: string;
}

export interface UpdatePlan {
  manifest: UpdateSettings;
  /** The data file, then the feed: the order in which to put them in place. */
  files(app: Pick<AppManifest, "id" | "target" | "version">, out: string): string[];
  /** Describes the staged app, and writes the files beside it. */
  write(app: ListedApp): Promise<void>;
}

function folderUrl(text: string): URL {
  const url = URL.parse(text);
  if (url?.username || url?.password) {
    throw new InputError("--update-url holds a name or a password, which every copy of the app would show. Remove it.");
  }
  if (!url || !(url.protocol === "https:" || url.protocol === "http:" && isLoopback(url))) {
    throw new InputError(`--update-url "${text}" is not an HTTPS address. Use https://, or http:// on localhost.`);
  }
  if (/[?#]/.test(url.href) || url.pathname.endsWith(".json")) {
    throw new InputError(
      `--update-url "${text}" is not a folder's address. The build names the files, so use "${new URL(".", url)}".`,
    );
  }
  if (!url.pathname.endsWith("/")) url.pathname += "/";
  return url;
}

function readNotes(path: string): string {
  const bytes = readInput(path);
  if (bytes.length > MAX_NOTES_BYTES) {
    throw new InputError(`The release notes "${path}" are over ${MAX_NOTES_BYTES / 1024} KiB. Shorten them.`);
  }
  const notes = decodeText(bytes).replace(/\r\n?/g, "\n").trim();
  if (holdsPrivateKey(notes)) {
    throw new InputError(`The release notes "${path}" hold a private key, and notes are public. Pass another file.`);
  }
  return notes;
}

export async function planUpdates(
  request: UpdateRequest,
  { externalSource, network }: Pick<AppManifest, "network"> & { externalSource: boolean },
  reporter: Reporter,
): Promise<UpdatePlan> {
  if (request.url === undefined) {
    throw new InputError("An update key or release notes are set, but no address for updates. Add --update-url URL.");
  }
  const url = folderUrl(request.url);
  if (request.keyFile === undefined) {
    throw new InputError(
      "Updates need a key that signs them. Make one with keygen and pass it as --update-key, " +
        "or build without updates with --no-update-url.",
    );
  }
  if (externalSource) {
    throw new InputError("With --external-source the app carries no site to update. Add --no-update-url.");
  }
  if (network.sealed && url.hostname === "github.com") {
    reporter.warn(
      "With --network none the updater reaches only the feed's host, and GitHub's releases redirect to another. " +
        "Use a host that serves the files itself, such as GitHub Pages.",
    );
  }
  const key = await readUpdateKey(request.keyFile);
  const notes = request.notesFile === undefined ? "" : readNotes(request.notesFile);
  return {
    manifest: { url: url.href, publicKey: key.publicKey },
    files: (app, out) => [join(out, dataName(app)), join(out, feedName(app))],
    write: (app) => writeUpdateFiles(app, { key, notes }, dirname(app.root), reporter),
  };
}
