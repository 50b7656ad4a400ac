/**
 * Libraries that few launches need. They are not part of the runtime's bundle, which every launch parses. An app carries
 * each as a script among its resources, and reads that on first use.
 */
import type * as chardet from "chardet";
import type sniffEncoding from "html-encoding-sniffer";
import type iconv from "iconv-lite";
import type ignore from "ignore";
import type * as mime from "mime/lite";
import type * as otherTypes from "mime/types/other.js";
import { readTextFile } from "../system/file_io.ts";
import { engine } from "../system/mod.ts";
import requireLibrary from "./require_library.cjs";

interface Libraries {
  "chardet": typeof chardet;
  "html-encoding-sniffer": typeof sniffEncoding;
  "iconv-lite": typeof iconv;
  "ignore": typeof ignore;
  "mime/lite": typeof mime;
  "mime/types/other.js": typeof otherTypes;
}

export type LateLibrary = keyof Libraries;
export const LATE_LIBRARIES: LateLibrary[] = [
  "chardet",
  "html-encoding-sniffer",
  "iconv-lite",
  "ignore",
  "mime/lite",
  "mime/types/other.js",
];

const loaded = new Map<LateLibrary, unknown>();
/** Not set in the compiler, which has the packages themselves. */
let findResources: (() => string) | undefined;

export function libraryFile(name: LateLibrary): string {
  return `${name.replace(/\.js$/, "").replaceAll("/", "-")}.cjs`;
}

/** `findFolder` is asked at each load, since an update moves a running app's files. */
export function loadLibrariesFrom(findFolder: () => string): void {
  findResources = findFolder;
}

function runScript(path: string): unknown {
  let script: string;
  try {
    script = readTextFile(path);
  } catch (cause) {
    throw new Error(`This app is damaged: "${path}" cannot be read. Install it again.`, { cause });
  }
  const module = { exports: {} };
  new Function("module", "exports", "require", script)(module, module.exports, engine.builtInModule);
  return module.exports;
}

export function lateLibrary<Name extends LateLibrary>(name: Name): Libraries[Name] {
  if (!loaded.has(name)) {
    loaded.set(name, findResources ? runScript(`${findResources()}/${libraryFile(name)}`) : requireLibrary(name));
  }
  return loaded.get(name) as Libraries[Name];
}
