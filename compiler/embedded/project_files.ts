/** Reads the tool's own files at build time: from the source tree, or from a release's embedded assets. */
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cached, cacheKey } from "../host/cache.ts";
import { listFiles } from "../host/folders.ts";
import { readReleaseAsset, releaseAssets } from "./release_assets.ts";

const SOURCE_FOLDER = join(import.meta.dirname!, "../..");
/** These files name the version of every dependency. */
const DEPENDENCY_FILES = ["deno.json", "deno.lock"];

/** These fonts have the metrics of Helvetica, Times and Courier, which a Mac's browsers use for generic families. */
const FONT_FAMILIES = ["Arimo", "Tinos", "Cousine"];
const FONT_FACES = ["400Regular", "400Regular_Italic", "700Bold", "700Bold_Italic"];
export const TEXT_FONTS = FONT_FAMILIES.flatMap((family) =>
  FONT_FACES.map((face) => `@expo-google-fonts/${family.toLowerCase()}/${face}/${family}_${face}.ttf` as const)
);

/** Only the files in these lists can be read through this module, and a release embeds exactly these. */
export const PROJECT_FOLDERS = ["tools/selftest/site", "tools/starter/backend", "tools/starter/site"] as const;
export const PROJECT_FILES = [
  "bridge/htmltoapp.d.ts",
  "compiler/macos/boot/libboot-arm64.dylib",
  "compiler/macos/boot/libboot-x64.dylib",
  "compiler/macos/quick_look/notice.txt",
  "compiler/macos/quick_look/file_picker.js",
  "tools/preview/macos/quick_look_stand_in.js",
  "htmltoapp.schema.json",
] as const;
export const PACKAGE_FILES = [
  ...TEXT_FONTS,
  "@expo-google-fonts/inter/700Bold/Inter_700Bold.ttf",
  "@iconify-json/flag/icons.json",
  "@iconify-json/noto/chars.json",
  "@iconify-json/noto/icons.json",
  "@jsquash/avif/codec/dec/avif_dec.wasm",
  "@jsquash/webp/codec/dec/webp_dec.wasm",
  "@napi-rs/lzma-wasm32-wasi/lzma.wasm32-wasi.wasm",
  "@resvg/resvg-wasm/index_bg.wasm",
  "esbuild-wasm/esbuild.wasm",
  "quicklookjs/LICENSE.txt",
  "quicklookjs/dist/PreviewExtension.appex/Contents/Info.plist",
  "quicklookjs/dist/PreviewExtension.appex/Contents/MacOS/PreviewExtension",
] as const;
export type PackageFile = typeof PACKAGE_FILES[number];

const stamps = new Map<string, string>();

/** A path in the tool's source tree, which a release does not have. */
export function projectPath(path: string): string {
  return join(SOURCE_FOLDER, path);
}

function read(path: string): Uint8Array {
  return releaseAssets ? readReleaseAsset(path) : Deno.readFileSync(projectPath(path));
}

export function readProjectFile(path: typeof PROJECT_FILES[number]): Uint8Array {
  return read(path);
}

/** Every file below `folder`, by its path from there. */
export function readProjectFolder(folder: typeof PROJECT_FOLDERS[number]): Map<string, Uint8Array> {
  const files = releaseAssets
    ? releaseAssets.assets.filter((name) => name.startsWith(`${folder}/`)).map((name) => name.slice(folder.length + 1))
    : listFiles(projectPath(folder));
  return new Map(files.map((file) => [file, read(`${folder}/${file}`)]));
}

/** Reads a data file of an npm dependency. */
export function readPackageFile(specifier: PackageFile): Uint8Array<ArrayBuffer> {
  return releaseAssets ? readReleaseAsset(specifier) : Deno.readFileSync(fileURLToPath(import.meta.resolve(specifier)));
}

/** A hash of the names and contents of `files`, in `root`. */
export function stampOfFiles(root: string, files: string[]): string {
  return cacheKey("source", ...files.flatMap((file) => [file, Deno.readFileSync(`${root}/${file}`)]));
}

function stampOfFolder(folder: string): string {
  return stampOfFiles(SOURCE_FOLDER, [...DEPENDENCY_FILES, ...listFiles(SOURCE_FOLDER, `${folder}/`)]);
}

/** A hash of the code under `folders` and of the dependencies' versions, as a cache key for what that code makes. */
export function sourceStamp(...folders: string[]): string {
  if (releaseAssets) return releaseAssets.stamp;
  return folders.map((folder) => stamps.getOrInsertComputed(folder, stampOfFolder)).join();
}

/** A file that `make` derives from the code under `folders`. A release embeds it ready-made, as `name`. */
export async function derivedFile(
  name: string,
  folders: string[],
  make: () => Promise<Uint8Array>,
): Promise<Uint8Array> {
  return releaseAssets ? readReleaseAsset(name) : await cached(cacheKey(name, sourceStamp(...folders)), make);
}
