/** How the operating systems differ below their toolkits. Shared code asks this table, and never names a system. */
import { Libc } from "./libc.ts";
import { thisProcess } from "./mod.ts";

export type UserFolders = Record<"data" | "cache" | "logs", string>;

interface OperatingSystem {
  libc: Libc;
  /** From sys/resource.h. */
  RLIMIT_NOFILE: number;
  /** The two bytes before the path in a `struct sockaddr_un`. */
  socketAddressHeader(family: number, length: number): number[];
  /** Where an app's resources lie in its `.app` or its folder. */
  resourcesFolder: string;
  /** The folders that hold each program's folder. */
  userFolders(): UserFolders;
  /** Swaps two paths in one step, and gives 0 if that worked. */
  swap(a: string, b: string): number;
  /** Copies extended attributes, in which file managers keep tags, and access lists. It does what it can. */
  copyAttributes(from: string, to: string): void;
}

/** RENAME_SWAP in Apple's sys/stdio.h, and RENAME_EXCHANGE in linux/fs.h. */
const RENAME_SWAP = 2;
const AT_FDCWD = -100;
/** From Apple's copyfile.h. */
const COPYFILE_ACL = 1 << 0;
const COPYFILE_XATTR = 1 << 2;
/** From linux/limits.h, where XATTR_LIST_MAX is the same. */
const XATTR_SIZE_MAX = 65536;

export function homeFolder(): string {
  const home = thisProcess.env("HOME");
  if (!home) throw new Error("HOME is not set. Set it to a folder that you can write to.");
  return home;
}

function xdgFolder(variable: string, fallback: string): string {
  const value = thisProcess.env(variable);
  return value?.startsWith("/") ? value : `${homeFolder()}/${fallback}`;
}

export const macos: OperatingSystem = {
  libc: new Libc("/usr/lib/libSystem.B.dylib"),
  RLIMIT_NOFILE: 8,
  socketAddressHeader: (family, length) => [length, family],
  resourcesFolder: "Contents/Resources",
  userFolders(): UserFolders {
    const library = `${homeFolder()}/Library`;
    return { data: `${library}/Application Support`, cache: `${library}/Caches`, logs: `${library}/Logs` };
  },
  swap: (a, b) => macos.libc.call("renamex_np", a, b, RENAME_SWAP),
  copyAttributes: (from, to) => void macos.libc.call("copyfile", from, to, null, COPYFILE_ACL | COPYFILE_XATTR),
};

export const linux: OperatingSystem = {
  libc: new Libc("libc.so.6"),
  RLIMIT_NOFILE: 7,
  socketAddressHeader: (family) => [family, 0],
  resourcesFolder: "resources",
  userFolders: () => ({
    data: xdgFolder("XDG_DATA_HOME", ".local/share"),
    cache: xdgFolder("XDG_CACHE_HOME", ".cache"),
    logs: xdgFolder("XDG_STATE_HOME", ".local/state"),
  }),
  swap: (a, b) => linux.libc.call("renameat2", AT_FDCWD, a, AT_FDCWD, b, RENAME_SWAP),
  copyAttributes(from, to): void {
    const memory = new Uint8Array(XATTR_SIZE_MAX);
    const length = Math.max(0, linux.libc.call("listxattr", from, memory, BigInt(memory.length)));
    for (const name of new TextDecoder().decode(memory.subarray(0, length)).split("\0").filter(Boolean)) {
      const size = linux.libc.call("getxattr", from, name, memory, BigInt(memory.length));
      if (size >= 0) linux.libc.call("setxattr", to, name, memory, BigInt(size), 0);
    }
  },
};

const SYSTEMS = { macos, linux };
export type SystemName = keyof typeof SYSTEMS;

/** `target` is a manifest's, such as "macos-arm64". */
export function systemNameOf(target: string): SystemName {
  return target.split("-")[0] as SystemName;
}

export function systemOf(target: string): OperatingSystem {
  return SYSTEMS[systemNameOf(target)];
}

/** Any other system on which the tool runs is taken to be like Linux. */
export function thisSystem(): OperatingSystem {
  return thisProcess.os() === "darwin" ? macos : linux;
}

/** Swaps two paths in one step. Returns false where the system refuses, or the file system cannot. */
export function swapPaths(a: string, b: string): boolean {
  try {
    return thisSystem().swap(a, b) === 0;
  } catch {
    // The C library is too old to have the function.
    return false;
  }
}
