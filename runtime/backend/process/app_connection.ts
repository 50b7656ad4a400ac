/** The back end's end of the socket to the app's main thread. */
import { type BackendSetup, type FromBackend, lineSplitter, SOCKETS, type ToBackend } from "../protocol.ts";

const READ_SIZE = 64 * 1024;
const encoder = new TextEncoder();

export class AppConnection {
  readonly #listener: Deno.Listener;
  #app?: Deno.Conn;
  #unsent = "";
  #isWriting = false;

  constructor(private readonly setup: BackendSetup, private readonly receive: (message: ToBackend) => void) {
    this.#listener = Deno.listen({ transport: "unix", path: `${setup.socketFolder}/${SOCKETS.calls}` });
    this.#accept();
  }

  /** What is sent before the app has connected waits for it. */
  send(message: FromBackend): void {
    this.#unsent += `${JSON.stringify(message)}\n`;
    this.#flush();
  }

  async #accept(): Promise<void> {
    for await (const connection of this.#listener) this.#read(connection);
  }

  async #read(connection: Deno.Conn): Promise<void> {
    const split = lineSplitter();
    const buffer = new Uint8Array(READ_SIZE);
    while (true) {
      const count = await connection.read(buffer).catch(() => null);
      if (count === null) return connection.close();
      for (const line of split(buffer.subarray(0, count))) {
        if (connection === this.#app) this.receive(JSON.parse(line));
        else if (line === this.setup.secret) this.#adopt(connection);
        else return connection.close();
      }
    }
  }

  #adopt(connection: Deno.Conn): void {
    this.#app = connection;
    this.#listener.close();
    this.#flush();
  }

  async #flush(): Promise<void> {
    if (!this.#app || this.#isWriting) return;
    this.#isWriting = true;
    try {
      while (this.#unsent !== "") {
        let bytes = encoder.encode(this.#unsent);
        this.#unsent = "";
        while (bytes.length > 0) bytes = bytes.subarray(await this.#app.write(bytes));
      }
      this.#isWriting = false;
    } catch {
      // The app has gone, and the supervisor is about to end this process.
    }
  }
}
