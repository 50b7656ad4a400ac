/**
 * The main thread of a back end's process. The author's code runs in a Worker, which is how it gets fewer permissions
 * than the engine has. This thread stays free, and ends the process when that Worker fails or the app has gone.
 */
import { BACKEND_PERMISSIONS } from "../../../common/manifest/backend.ts";
import { expandHome } from "../../../common/system/user_folders.ts";
import { type BackendSetup, lineSplitter, SOCKETS, type Status } from "../protocol.ts";

const HEARTBEAT_MS = 2000;
/** Missed heartbeats are counted instead of timed, so that the computer's sleep does not look like a hang. */
const MAX_MISSED_HEARTBEATS = 10;

export type ToHost = { setup: BackendSetup; variables: Record<string, string> } | "heartbeat";
export type FromHost = Status | "heartbeat";

async function readSetup(input: ReadableStreamDefaultReader<Uint8Array>): Promise<BackendSetup> {
  const split = lineSplitter();
  while (true) {
    const { value, done } = await input.read();
    if (done) Deno.exit(1);
    const [line] = split(value);
    if (line !== undefined) return JSON.parse(line);
  }
}

function permissionsFor({ permissions, dataFolder, module, socketFolder }: BackendSetup): object {
  const own: Record<string, string[]> = {
    read: [dataFolder, socketFolder, module],
    write: [dataFolder, socketFolder],
    net: Object.values(SOCKETS).map((name) => `unix:${socketFolder}/${name}`),
  };
  const granted: Record<string, boolean | string[]> = { import: false };
  for (const name of BACKEND_PERMISSIONS) {
    const given = permissions[name] ?? [];
    const list = given === true ? [] : given.map(expandHome);
    list.push(...own[name] ?? []);
    // To Deno an empty list means all.
    granted[name] = given === true || (list.length > 0 && list);
  }
  return granted;
}

/** Reads the allowed environment variables, since a Worker that may read only some cannot list them. */
function allowedVariables({ permissions: { env = [] } }: BackendSetup): Record<string, string> {
  const patterns = env === true ? ["*"] : env;
  const isAllowed = (name: string): boolean =>
    patterns.some((pattern) => pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : name === pattern);
  return Object.fromEntries(Object.entries(Deno.env.toObject()).filter(([name]) => isAllowed(name)));
}

export async function supervise(workerUrl: string): Promise<void> {
  const input = Deno.stdin.readable.getReader();
  const setup = await readSetup(input);

  /** Ends the whole process group, which includes any program that the back end has started. */
  function exit(): void {
    try {
      Deno.removeSync(setup.socketFolder, { recursive: true });
    } finally {
      Deno.kill(-Deno.pid, "SIGKILL");
    }
  }

  function report(status: Status): void {
    console.log("\n%s", setup.secret + JSON.stringify(status));
    if ("endReason" in status) exit();
  }

  const worker = new Worker(
    workerUrl,
    { type: "module", deno: { permissions: permissionsFor(setup) } } as WorkerOptions,
  );
  const send = (message: ToHost): void => worker.postMessage(message);
  let missedHeartbeats = 0;
  worker.onmessage = ({ data }: MessageEvent<FromHost>) => {
    if (data === "heartbeat") missedHeartbeats = 0;
    else report(data);
  };
  // Deno has printed the error with its stack.
  worker.onerror = ({ message }) =>
    report({ endReason: `threw ${message.replace(/^Uncaught (\(in promise\) )?/, "")}` });
  send({ setup, variables: allowedVariables(setup) });
  setInterval(() => {
    missedHeartbeats++;
    if (missedHeartbeats <= MAX_MISSED_HEARTBEATS) return send("heartbeat");
    report({ endReason: `was busy for ${HEARTBEAT_MS * MAX_MISSED_HEARTBEATS / 1000} seconds without a pause` });
  }, HEARTBEAT_MS);

  // The system closes the other end when the app goes, however it goes.
  await input.read().finally(exit);
}
