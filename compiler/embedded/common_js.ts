import process from "node:process";

/** In a release's bundled script, a CommonJS library can reach Node's modules only through a global `require`. */
export async function loadCommonJs<T>(load: () => Promise<T>): Promise<T> {
  Reflect.set(globalThis, "require", process.getBuiltinModule);
  try {
    return await load();
  } finally {
    Reflect.deleteProperty(globalThis, "require");
  }
}
