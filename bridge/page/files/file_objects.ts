/** A `File` for a place in an opened item. */
import type { Target } from "../../htmltoapp.d.ts";
import { diskFileAt } from "./disk_files.ts";
import type { Access } from "../file_system_access/locator.ts";
import { locate } from "./fs.ts";

/** Up to this size, a `File` holds a copy, which stays readable when the file changes. */
const MAX_COPIED_FILE = 16 * 1024 * 1024;

export async function fileOf({ call, fs, frame }: Access, target: Target): Promise<File> {
  const location = locate(target);
  const { name, size, type, lastModified } = await call("handles.describe", location);
  const onDisk = size > MAX_COPIED_FILE ? await diskFileAt(call, location) : undefined;
  const content = onDisk ?? (await fs.readBytes(target)).bytes as Uint8Array<ArrayBuffer>;
  return new frame.File([content], name, { type, lastModified });
}
