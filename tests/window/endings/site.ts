/** The app that every trial uses. Each trial has a folder of its own in `Docs`, and one in the back end's data folder. */
import { withBackend } from "../../support/backends.ts";
import { page } from "../../support/real_app.ts";

/** The line's length divides no part's size, so a part in the wrong place shows. */
export const textOf = (size) => "0123456789\n".repeat(size / 11);

export const SITE_FILE_SIZE = 6_000_000;

const BACKEND = `const textOf = ${textOf};
const at = (path: string) => HTMLtoApp.app.dataFolder + "/" + path;
const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export const pids = () => ({ app: Deno.ppid, backend: Deno.pid });
export const exit = () => Deno.exit(3);
export const never = () => new Promise(() => {});
export const large = (size: number) => textOf(size);

export function save(path: string, text: string) {
  Deno.writeTextFileSync(at(path + ".new"), text);
  Deno.renameSync(at(path + ".new"), at(path));
}

export async function slow(folder: string) {
  await pause(300);
  Deno.writeTextFileSync(at(folder + "/slow"), "done", { append: true });
}

export async function* ticks(folder: string, cleanUpMs = 200) {
  try {
    while (true) {
      yield "data: tick\\n\\n";
      await pause(20);
    }
  } finally {
    if (cleanUpMs > 0) await pause(cleanUpMs);
    save(folder + "/released", "");
  }
}

export async function* changes(item: { id: string }, folder: string) {
  const stop = HTMLtoApp.fs.watch(item, () => {}, folder);
  await stop.ready;
  try {
    yield* ticks(folder);
  } finally {
    stop();
  }
}

/** Gives its second half only once the test has made a file. */
async function* halves(folder: string, size: number) {
  const text = textOf(size);
  yield text.slice(0, size / 2);
  while (!Deno.readDirSync(at(folder)).some(({ name }) => name === "go")) await pause(20);
  yield text.slice(size / 2);
}

function streamOf(texts: AsyncGenerator<string>, headers: HeadersInit) {
  const body = ReadableStream.from(texts).pipeThrough(new TextEncoderStream());
  return new Response(body, { headers });
}

export default {
  async fetch(request: Request) {
    const [, , verb, folder, size] = new URL(request.url).pathname.split("/");
    // A stream that is cancelled does not say when the one that is piped into it has ended, so nothing can wait for that.
    if (verb === "ticks") return streamOf(ticks(folder, 0), { "Content-Type": "text/event-stream" });
    if (verb === "halves") {
      const length = String(textOf(Number(size)).length);
      return streamOf(halves(folder, Number(size)), { "Content-Type": "application/zip", "Content-Length": length });
    }
    const isForm = request.headers.get("Content-Type")?.startsWith("multipart/");
    const content = isForm ? (await request.formData()).get("file") as File : request;
    save(folder + "/saved.txt", await content.text());
    return new Response("saved");
  },
};`;

/** Runs in each page. The first window of a launch passes the opened folder on to later ones. */
async function setUpPage() {
  const done = (request) => new Promise((resolve) => request.onsuccess = () => resolve(request.result));
  self.ready = Promise.withResolvers();
  const opening = indexedDB.open("test");
  opening.onupgradeneeded = () => opening.result.createObjectStore("things");
  const database = await done(opening);
  const things = () => database.transaction("things", "readwrite").objectStore("things");
  const [item] = HTMLtoApp.launchItems;
  if (item) {
    const { files: [handle] } = await new Promise((resolve) => launchQueue.setConsumer(resolve));
    await done(things().put({ item, handle }, "docs"));
  }
  self.docs = await done(things().get("docs"));
  self.relay = new BroadcastChannel("test");
  relay.onmessage = ({ data }) => (0, eval)(data);
  await HTMLtoApp.setTitle(`Window ${HTMLtoApp.window.id}`);
  ready.resolve(HTMLtoApp.window.id);
}

const HEAD = `<meta name="htmltoapp:open-with" content="role=editor; folders=true">
<script>textOf = ${textOf}; (${setUpPage})();</script>`;

export const SITE = {
  ...withBackend(BACKEND),
  "index.html": page("<p>The page to print", HEAD),
  "large.bin": textOf(SITE_FILE_SIZE),
};
