/** Every file and link below `folder`, sorted, without following links. */
export function listFiles(folder: string, prefix = ""): string[] {
  const files: string[] = [];
  function visit(prefix: string): void {
    for (const { name, isDirectory } of Deno.readDirSync(`${folder}/${prefix}`)) {
      if (isDirectory) visit(`${prefix}${name}/`);
      else files.push(prefix + name);
    }
  }
  visit(prefix);
  return files.sort();
}

export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** Differs after any write, since that changes a file's `ctime`, which no program can set back. */
export function fileStatus({ ino, size, mtime, ctime }: Deno.FileInfo): string {
  return [ino, size, mtime?.getTime(), ctime?.getTime()].join();
}
