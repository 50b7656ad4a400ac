import { tryStat as statOrNothing } from "../../common/system/file_io.ts";

export type Architecture = "arm64" | "x64";

/** One operating system on one processor: what a single engine binary is for. */
export interface Machine {
  os: "macos" | "linux";
  arch: Architecture;
}

export const TARGETS = ["macos-arm64", "macos-x64", "macos-universal", "linux-x64", "linux-arm64"] as const;
export type Target = typeof TARGETS[number];

/** What a user may write. A system alone stands for its usual processor. */
export const TARGET_NAMES = [...TARGETS, "macos", "linux"] as const;

export const ENGINE_CHOICES = ["auto", "compiled", "stock"] as const;
export type EngineChoice = typeof ENGINE_CHOICES[number];

export function osOf(target: Target): Machine["os"] {
  return target.startsWith("macos") ? "macos" : "linux";
}

/** x64 comes last in a universal binary: its compiled payload is found by scanning back from the end of the file. */
export function machinesOf(target: Target): Machine[] {
  const archs: Architecture[] = target === "macos-universal"
    ? ["arm64", "x64"]
    : [target.endsWith("arm64") ? "arm64" : "x64"];
  return archs.map((arch) => ({ os: osOf(target), arch }));
}

export function targetOf({ os, arch }: Machine): Target {
  return `${os}-${arch}`;
}

export function hostTarget(): Target {
  return `${Deno.build.os === "darwin" ? "macos" : "linux"}-${Deno.build.arch === "aarch64" ? "arm64" : "x64"}`;
}

export function defaultTarget(): Target {
  return Deno.build.os === "darwin" ? hostTarget() : "macos-arm64";
}

export function targetNamed(name: typeof TARGET_NAMES[number]): Target {
  if (name === "macos") return defaultTarget();
  if (name === "linux") return Deno.build.os === "linux" ? hostTarget() : "linux-x64";
  return name;
}

/** What this process is a program for. Nothing on a system that no engine is made for. */
export function thisMachine(): Machine | undefined {
  const [, arch, system] = /^(aarch64|x86_64)-(apple-darwin|unknown-linux-gnu)$/.exec(Deno.build.target) ?? [];
  if (!arch) return undefined;
  return { os: system === "apple-darwin" ? "macos" : "linux", arch: arch === "aarch64" ? "arm64" : "x64" };
}

/** Present once Rosetta is installed. */
const ROSETTA = "/Library/Apple/usr/libexec/oah/libRosettaRuntime";

export function canRunHere({ os, arch }: Machine): boolean {
  const host = thisMachine();
  if (host?.os !== os) return false;
  return host.arch === arch || (os === "macos" && arch === "x64" && statOrNothing(ROSETTA) !== undefined);
}
