/** One run of the back end's process, from the app's Worker. `backend/protocol.ts` says how the two talk. */
import { BACKEND_ARGUMENT } from "../../../common/manifest/backend.ts";
import { atMost } from "../../../common/system/work_under_way.ts";
import { type BackendSetup, lineSplitter, SOCKETS, type Status } from "../protocol.ts";
import { MAX_SOCKET_PATH } from "../../process/unix_socket.ts";

/** How long a process whose socket has closed gets to report why, before it is killed. */
const EXIT_GRACE_MS = 1000;
/** Output that has gone this far without a line break is passed on as it is. */
const MAX_LINE = 64 * 1024;
const V8_OUT_OF_MEMORY = /^# Fatal .*out of memory/;
const NEWLINE = Uint8Array.of(10);

function makeSocketFolder(): string {
  const prefix = "htmltoapp-backend-";
  const folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix }));
  if (new TextEncoder().encode(`${folder}/${SOCKETS.calls}`).length < MAX_SOCKET_PATH) return folder;
  Deno.removeSync(folder);
  return Deno.realPathSync(Deno.makeTempDirSync({ dir: "/tmp", prefix }));
}

async function readLines(output: ReadableStream<Uint8Array>, hear: (lines: string[]) => void): Promise<void> {
  const split = lineSplitter();
  let unbroken = 0;
  for await (const bytes of output) {
    const lines = split(bytes);
    unbroken = lines.length > 0 ? 0 : unbroken + bytes.length;
    hear(unbroken > MAX_LINE ? split(NEWLINE) : lines);
  }
  hear(split(NEWLINE));
}

export class BackendProcess {
  readonly secret = crypto.randomUUID();
  readonly socketFolder = makeSocketFolder();
  /** Resolves to true once the process listens, or false if it ends first. */
  readonly listening: Promise<boolean>;
  /** Gives the reason, to follow "The back end". It is empty after an orderly stop. */
  readonly ended: Promise<string>;
  readonly #listening = Promise.withResolvers<boolean>();
  readonly #child: Deno.ChildProcess;
  #endReason?: string;

  constructor(
    executable: string,
    setup: Omit<BackendSetup, "secret" | "socketFolder">,
    private readonly print: (lines: string[]) => void,
  ) {
    const { secret, socketFolder } = this;
    try {
      this.#child = new Deno.Command(executable, {
        args: [BACKEND_ARGUMENT],
        cwd: setup.dataFolder,
        env: { NO_COLOR: "1" },
        stdin: "piped",
        stdout: "piped",
        stderr: "piped",
        // A terminal's Ctrl+C is for the app, which then stops the back end in good order.
        detached: true,
      }).spawn();
    } catch (error) {
      Deno.removeSync(socketFolder);
      throw error;
    }
    const line = `${JSON.stringify({ ...setup, secret, socketFolder })}\n`;
    // If this fails the process has ended, which is reported.
    this.#child.stdin.getWriter().write(new TextEncoder().encode(line)).catch(() => {});
    this.listening = this.#listening.promise;
    this.ended = this.#watch();
  }

  /** Kills the process. Without a reason, it is assumed to be ending by itself. */
  async kill(reason?: string): Promise<void> {
    if (reason === undefined) await atMost(EXIT_GRACE_MS, this.ended);
    this.#endReason ??= reason ?? "closed its connection";
    this.#killGroup();
    await this.ended;
  }

  #killGroup(): void {
    try {
      Deno.kill(-this.#child.pid, "SIGKILL");
    } catch {
      // Nothing of it is left.
    }
  }

  #hear(lines: string[]): void {
    this.print(lines.filter((line) => line !== "" && !line.startsWith(this.secret)));
    for (const line of lines.filter((line) => line.startsWith(this.secret))) {
      const status: Status = JSON.parse(line.slice(this.secret.length));
      if ("endReason" in status) this.#endReason ??= status.endReason;
      else this.#listening.resolve(true);
    }
    if (lines.some((line) => V8_OUT_OF_MEMORY.test(line))) this.#endReason ??= "ran out of memory";
  }

  async #watch(): Promise<string> {
    const { stdout, stderr, status } = this.#child;
    const output = Promise.allSettled([stdout, stderr].map((each) => readLines(each, (lines) => this.#hear(lines))));
    const { code, signal } = await status;
    this.#killGroup();
    // A program that it started may have left the group, and may hold the pipes open.
    await atMost(EXIT_GRACE_MS, output);
    await Deno.remove(this.socketFolder, { recursive: true }).catch(() => {});
    this.#listening.resolve(false);
    this.#endReason ??= signal ? `was ended by ${signal}` : `exited with code ${code}`;
    return this.#endReason;
  }
}
