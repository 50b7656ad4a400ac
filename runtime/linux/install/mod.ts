/** Registers an app with the user's desktop, and takes that back. The app's folder stays where it is. */
import { type AppManifest, GENERATOR, RESOURCES } from "../../../common/manifest/mod.ts";
import { parentOf } from "../../../common/paths.ts";
import { makeFolders, readFile, writeToFile } from "../../../common/system/file_io.ts";
import { fs, thisProcess } from "../../../common/system/mod.ts";
import { touchIconTheme, updateEntryIndex, updateTypeIndex, type Warn } from "./databases.ts";
import { installedEntry } from "./desktop_entry.ts";
import { fileTypesOf } from "./file_types.ts";
import { dataHome, namesIn } from "./folders.ts";
import { type Content, fingerprintAt, fingerprintOf, readReceipt, type Receipt } from "./receipt.ts";

const encoder = new TextEncoder();

/** From the user's data folder. */
function placesOf(id: string): Record<"launcher" | "icon" | "types" | "entry", string> {
  return {
    // A link with a plain path, since `xdg-open` cannot start a program whose path needs quotes.
    launcher: `${GENERATOR}/installed/${id}/launch`,
    icon: `icons/hicolor/256x256/apps/${id}.png`,
    types: `mime/packages/${id}.xml`,
    entry: `applications/${id}.desktop`,
  };
}

function inDataHome(place: string): string {
  return `${dataHome()}/${place}`;
}

function receiptPath(id: string): string {
  return inDataHome(`${GENERATOR}/installed/${id}/receipt.json`);
}

function filesFor(manifest: AppManifest, resources: string): Map<string, Content> {
  const places = placesOf(manifest.id);
  const { types, definitions } = fileTypesOf(manifest);
  const files = new Map<string, Content>();
  files.set(places.launcher, { link: `${parentOf(resources)}/${manifest.executable}` });
  files.set(places.icon, readFile(`${resources}/${RESOURCES.icon}`));
  if (definitions) files.set(places.types, encoder.encode(definitions));
  files.set(places.entry, encoder.encode(installedEntry(manifest, inDataHome(places.launcher), types)));
  return files;
}

/** Outermost first. */
function missingFolders(folder: string): string[] {
  return fingerprintAt(folder) ? [] : [...missingFolders(parentOf(folder)), folder];
}

function replace(path: string, content: Content): void {
  const draft = `${path}.${thisProcess.pid()}.partial`;
  makeFolders(parentOf(path));
  if ("link" in content) fs.symlink(content.link, draft);
  else writeToFile(draft, content);
  fs.rename(draft, path);
}

function refuseForeignFiles(files: Map<string, Content>, earlier: Receipt | undefined, id: string): void {
  for (const [place, content] of files) {
    const found = fingerprintAt(inDataHome(place));
    if (!found || found === fingerprintOf(content) || found === earlier?.files[place]) continue;
    // A link to the entry in an app's folder holds nothing that would be lost.
    if (found.startsWith("link ") && found.endsWith(`/${id}.desktop`)) continue;
    throw new Error(`"${inDataHome(place)}" is not as --install wrote it. Move it away, and run --install again.`);
  }
}

function removeIfUnchanged(place: string, receipt: Receipt, warn: Warn): void {
  const path = inDataHome(place);
  const found = fingerprintAt(path);
  if (!found || !receipt.files[place]) return;
  if (found === receipt.files[place]) fs.remove(path);
  else warn(`"${path}" has changed since --install wrote it, so it stays.`);
}

function updateIndexes(hasTypes: boolean, warn: Warn): void {
  if (hasTypes) updateTypeIndex(warn);
  updateEntryIndex(warn);
  touchIconTheme();
}

/** Returns what to tell the user. Running it again follows an app that has moved or changed. */
export function install(manifest: AppManifest, resources: string, warn: Warn): string {
  const { id, name } = manifest;
  const { types } = placesOf(id);
  const earlier = readReceipt(receiptPath(id));
  const files = filesFor(manifest, resources);
  refuseForeignFiles(files, earlier, id);
  if (earlier && !files.has(types)) removeIfUnchanged(types, earlier, warn);

  const folders = [...files.keys()].flatMap((place) => missingFolders(parentOf(inDataHome(place))));
  const receipt: Receipt = {
    format: 1,
    files: Object.fromEntries([...files].map(([place, content]) => [place, fingerprintOf(content)])),
    folders: [...new Set([...earlier?.folders ?? [], ...folders])],
  };
  // First, so that --uninstall can clear what a failure leaves.
  replace(receiptPath(id), encoder.encode(JSON.stringify(receipt)));
  for (const [place, content] of files) replace(inDataHome(place), content);
  updateIndexes(files.has(types) || earlier?.files[types] !== undefined, warn);
  return `${name} is in your applications menu. It runs from "${parentOf(resources)}": if you move that folder, ` +
    "run --install again.";
}

export function uninstall({ id, name }: AppManifest, warn: Warn): string {
  const receipt = readReceipt(receiptPath(id));
  if (!receipt) return `${name} is not installed.`;
  const places = placesOf(id);
  for (const place of Object.values(places)) removeIfUnchanged(place, receipt, warn);
  updateIndexes(receipt.files[places.types] !== undefined, warn);
  fs.remove(receiptPath(id));
  for (const folder of receipt.folders.toReversed()) {
    if (namesIn(folder)?.length === 0) fs.remove(folder);
  }
  return `${name} is no longer in your applications menu. Its folder and its stored data are untouched.`;
}
