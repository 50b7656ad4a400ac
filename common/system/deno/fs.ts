import type { FileSystem } from "../interface/fs.ts";
import { addFolderListener, removeFolderListener } from "./folder_events.ts";

export const fs: FileSystem = {
  open: (path, options) => Deno.openSync(path, options),
  stat: (path) => Deno.statSync(path),
  lstat: (path) => Deno.lstatSync(path),
  readDir: (path) => [...Deno.readDirSync(path)],
  readLink: (path) => Deno.readLinkSync(path),
  realPath: (path) => Deno.realPathSync(path),
  mkdir: (path, mode) => Deno.mkdirSync(path, { mode }),
  makeTempDir: (dir) => Deno.makeTempDirSync({ dir }),
  symlink: (target, path) => Deno.symlinkSync(target, path),
  rename: (from, to) => Deno.renameSync(from, to),
  copyFile: (from, to) => Deno.copyFileSync(from, to),
  remove: (path, options) => Deno.removeSync(path, options),
  chmod: (path, mode) => Deno.chmodSync(path, mode),
  chown: (path, uid, gid) => Deno.chownSync(path, uid, gid),
  utime: (path, atime, mtime) => Deno.utimeSync(path, atime, mtime),
  watch: addFolderListener,
  unwatch: removeFolderListener,
};
