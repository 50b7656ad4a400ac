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
