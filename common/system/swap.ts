/** Swaps two paths in one step. Returns false where the system refuses, or the file system cannot. */
export function swapPaths(a: string, b: string): boolean {
  const [from, to] = [a, b].map((path) => new TextEncoder().encode(`${path}\0`));
  // RENAME_SWAP in sys/stdio.h and RENAME_EXCHANGE in linux/fs.h.
  const SWAP = 2;
  const AT_FDCWD = -100;
  let library;
  try {
    if (Deno.build.os === "darwin") {
      library = Deno.dlopen("/usr/lib/libSystem.B.dylib", {
        renamex_np: { parameters: ["buffer", "buffer", "u32"], result: "i32" },
      });
      return library.symbols.renamex_np(from, to, SWAP) === 0;
    }
    library = Deno.dlopen("libc.so.6", {
      renameat2: { parameters: ["i32", "buffer", "i32", "buffer", "u32"], result: "i32" },
    });
    return library.symbols.renameat2(AT_FDCWD, from, AT_FDCWD, to, SWAP) === 0;
  } catch {
    return false;
  } finally {
    library?.close();
  }
}
