/**
 * Writes the `.desktop` file in an app's folder (freedesktop.org's Desktop Entry Specification), which users may link
 * into `applications/`. Some launchers need an entry with a fixed path, which the app's `--install` writes.
 */
import type { AppManifest } from "../../common/manifest/mod.ts";
import { desktopFileName } from "./layout.ts";

/** Uses each type's usual name, since only `--install` can ask the user's own system for its names. */
async function mimeTypesOf({ openWith: { files, folders }, urlSchemes }: AppManifest): Promise<string[]> {
  const types = new Set<string>();
  for (const extension of files) {
    const { default: mime } = await import("mime");
    const type = extension === "*" ? "application/octet-stream" : mime.getType(extension);
    if (type) types.add(type);
  }
  if (folders) types.add("inode/directory");
  return [...types, ...urlSchemes.map((name) => `x-scheme-handler/${name}`)];
}

export async function desktopEntry(manifest: AppManifest): Promise<string> {
  // `%k` is the entry's own path, which lets the folder move. Some launchers leave it out, and a document may then
  // take its place, so nothing is run unless it is this entry.
  const launch = `entry=$(readlink -f "$0"); case $entry in */${desktopFileName(manifest.id)}) ` +
    `exec "$(dirname "$entry")/${manifest.executable}" "$@";; esac; ` +
    `echo "This launcher cannot find the app. Run ./${manifest.executable} --install in its folder." >&2; exit 1`;
  const fields: Record<string, string> = {
    Type: "Application",
    Name: manifest.name,
    Exec: `sh -c "${launch.replace(/["$]/g, "\\$&")}" %k`,
    Icon: manifest.id,
    Terminal: "false",
    StartupWMClass: manifest.id,
  };
  const types = await mimeTypesOf(manifest);
  if (types.length) {
    fields.Exec += manifest.urlSchemes.length ? " %U" : " %F";
    fields.MimeType = `${types.join(";")};`;
  }
  const lines = Object.entries(fields).map(([key, value]) => `${key}=${value.replaceAll("\\", "\\\\")}\n`);
  return `[Desktop Entry]\n${lines.join("")}`;
}
