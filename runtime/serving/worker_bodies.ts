/** Serves requests for the main thread, which then pulls each body a chunk at a time. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { nameOf } from "../../common/paths.ts";
import { writeAll } from "../../common/system/file_io.ts";
import { fs } from "../../common/system/mod.ts";
import { explained } from "../files/errors.ts";
import type { Router } from "./router.ts";
import type { Chunk, ResourceResponse, ResponseBody } from "../shell/mod.ts";
import type { Handlers, SchemeRequest, SentChunk, ServedResponse } from "../worker/protocol.ts";

function responseTo(
  router: Router,
  url: string,
  method: string,
  headers: Record<string, string | undefined>,
): Promise<ResourceResponse> {
  const header = (name: string): string | undefined => headers[name];
  return new Promise((resolve) => router.serve({ url, method, header }, resolve));
}

/** Closes the body after its last chunk, and on an error. */
export async function nextChunk(body: ResponseBody): Promise<Chunk> {
  const chunk = await new Promise<Chunk | Error>((resolve) => body.read(resolve));
  if (chunk instanceof Error || chunk.last) body.close();
  if (chunk instanceof Error) throw chunk instanceof BridgeError ? chunk : new BridgeError("io", chunk.message);
  return chunk;
}

export function bodyJobs(
  router: Router,
  askBackend: (request: SchemeRequest) => Promise<ResourceResponse>,
): Pick<Handlers, "serve" | "serveBackend" | "readBody" | "closeBody" | "saveUrl"> {
  const bodies = new Map<number, ResponseBody>();
  let nextNumber = 0;

  async function readBody(number: number): Promise<SentChunk> {
    const body = bodies.get(number);
    if (!body) throw new BridgeError("io", "The file is no longer open");
    const chunk = await nextChunk(body).catch((error) => {
      bodies.delete(number);
      throw error;
    });
    if (chunk.last) bodies.delete(number);
    const { buffer, length } = chunk.bytes as Uint8Array<ArrayBuffer>;
    return { buffer: buffer.byteLength === length ? buffer : chunk.bytes.slice().buffer, last: chunk.last };
  }

  async function handOver({ body, ...head }: ResourceResponse): Promise<ServedResponse> {
    const number = nextNumber++;
    bodies.set(number, body);
    return { ...head, body: number, ...await readBody(number) };
  }

  return {
    serve: async ({ url, method, headers }) => await handOver(await responseTo(router, url, method, headers)),
    serveBackend: async (request) => await handOver(await askBackend(request)),
    readBody,
    closeBody(number): void {
      bodies.get(number)?.close();
      bodies.delete(number);
    },
    async saveUrl({ url, isRoute, path }): Promise<void> {
      const { status, body } = isRoute
        ? await askBackend({ url, method: "GET", headers: [] })
        : await responseTo(router, url, "GET", { "Sec-Fetch-Dest": "empty" });
      try {
        if (isRoute && status !== 200) throw new BridgeError("io", `The app's back end answered with status ${status}`);
        if (status !== 200) throw new BridgeError("not-found", "The app has no such file");
        using file = explained(nameOf(path), () => fs.open(path, { write: true, createNew: true }));
        while (true) {
          const { bytes, last } = await nextChunk(body);
          explained(nameOf(path), () => writeAll(file, bytes));
          if (last) break;
          // Lets other jobs in between the chunks of a long copy.
          await new Promise((resolve) => setTimeout(resolve));
        }
      } finally {
        body.close();
      }
    },
  };
}
