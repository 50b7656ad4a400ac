import type { ChildProcesses, DetachedProgram, ThisProcess } from "../interface/process.ts";

export const thisProcess: ThisProcess = {
  os: () => Deno.build.os,
  arch: () => Deno.build.arch,
  pid: () => Deno.pid,
  uid: () => Deno.uid(),
  args: () => Deno.args,
  executable: () => Deno.execPath(),
  cwd: () => Deno.cwd(),
  env: (name) => Deno.env.get(name),
  setEnv: (name, value) => Deno.env.set(name, value),
  exit: (status) => Deno.exit(status),
  onExit: (listener) => addEventListener("unload", listener),
};

export const childProcess: ChildProcesses = {
  run: (path, args, timeoutMs) =>
    new Deno.Command(path, { args, stdin: "null", signal: AbortSignal.timeout(timeoutMs) }).output(),
  runSync: (path, args) => new Deno.Command(path, { args, stdin: "null" }).outputSync(),
  spawnDetached(path, args): DetachedProgram {
    const child = new Deno.Command(path, { args, cwd: "/", stdin: "piped", detached: true }).spawn();
    child.unref();
    return {
      kill: () => child.kill("SIGKILL"),
      async finish(): Promise<void> {
        child.ref();
        await child.stdin.close();
        await child.status;
      },
    };
  },
};
