/** The targets that the tool builds for, and the systems that it runs on. */
import { tryStat } from "../../common/system/file_io.ts";
import { type SystemLibrary, WEBKIT_GTK } from "../../common/system/libraries.ts";

export type Architecture = "arm64" | "x64";

export const SYSTEMS = ["macos", "linux"] as const;
export type System = typeof SYSTEMS[number];

/** One operating system on one processor: what a single engine binary is for. */
export interface Machine {
  os: System;
  arch: Architecture;
}

export const TARGETS = ["macos-arm64", "macos-x64", "macos-universal", "linux-x64", "linux-arm64"] as const;
export type Target = typeof TARGETS[number];

const MACHINES: Record<Target, [System, ...Architecture[]]> = {
  "macos-arm64": ["macos", "arm64"],
  "macos-x64": ["macos", "x64"],
  // x64 comes last, since its compiled payload is found by scanning back from the end of the file.
  "macos-universal": ["macos", "arm64", "x64"],
  "linux-x64": ["linux", "x64"],
  "linux-arm64": ["linux", "arm64"],
};

/** The targets that have a single engine binary. */
export const SINGLE_TARGETS = TARGETS.filter((target) => machinesOf(target).length === 1);

/** What a user may write. A system alone stands for this machine if it runs that system, or else for `USUAL_TARGET`. */
export const TARGET_NAMES = [...TARGETS, ...SYSTEMS] as const;
export const DEFAULT_TARGET_NAME = "macos";
const USUAL_TARGET: Record<System, Target> = { macos: "macos-arm64", linux: "linux-x64" };

/** What the system that runs the tool can do. */
export interface Host {
  os: System;
  /** The end of `Deno.build.target`. */
  triple: string;
  /** Whether it has `codesign`, `hdiutil` and a keychain. */
  hasAppleTools: boolean;
  /** The library that apps need, where the web view is not part of the system. */
  webViewLibrary?: SystemLibrary;
  /** What runs x64 programs on an arm64 processor: a file that exists once it is installed, and its command. */
  x64Emulator?: { file: string; command: string[] };
}

const HOSTS: { [Name in typeof Deno.build.os]?: Host } = {
  darwin: {
    os: "macos",
    triple: "apple-darwin",
    hasAppleTools: true,
    x64Emulator: { file: "/Library/Apple/usr/libexec/oah/libRosettaRuntime", command: ["/usr/bin/arch", "-x86_64"] },
  },
  linux: {
    os: "linux",
    triple: "unknown-linux-gnu",
    hasAppleTools: false,
    webViewLibrary: WEBKIT_GTK,
  },
};

export const ENGINE_CHOICES = ["auto", "compiled", "stock"] as const;
export type EngineChoice = typeof ENGINE_CHOICES[number];

export function systemOf(target: Target): System {
  return MACHINES[target][0];
}

export function machinesOf(target: Target): Machine[] {
  const [os, ...archs] = MACHINES[target];
  return archs.map((arch) => ({ os, arch }));
}

export function targetOf({ os, arch }: Machine): Target {
  return `${os}-${arch}`;
}

/** The system's name, if the tool does not support it. */
export function unsupportedHost(): string | undefined {
  return HOSTS[Deno.build.os] ? undefined : Deno.build.os;
}

/** An unsupported system may still build for others, and tries that as Linux does. */
export function thisHost(): Host {
  return HOSTS[Deno.build.os] ?? HOSTS.linux!;
}

export function hostTarget(): Target {
  return `${thisHost().os}-${Deno.build.arch === "aarch64" ? "arm64" : "x64"}`;
}

export function targetNamed(name: typeof TARGET_NAMES[number]): Target {
  const system = SYSTEMS.find((system) => system === name);
  if (!system) return name as Target;
  return HOSTS[Deno.build.os]?.os === system ? hostTarget() : USUAL_TARGET[system];
}

/** What this process is a program for. Nothing on a system that no engine is made for. */
export function thisMachine(): Machine | undefined {
  const [, arch, triple] = /^(aarch64|x86_64)-(.*)$/.exec(Deno.build.target) ?? [];
  const host = Object.values(HOSTS).find((host) => host.triple === triple);
  return host && { os: host.os, arch: arch === "aarch64" ? "arm64" : "x64" };
}

export function canRunHere({ os, arch }: Machine): boolean {
  const here = thisMachine();
  if (here?.os !== os) return false;
  const { x64Emulator } = thisHost();
  return here.arch === arch ||
    (arch === "x64" && x64Emulator !== undefined && tryStat(x64Emulator.file) !== undefined);
}
