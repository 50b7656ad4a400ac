/** A loopback host for updates, and small stand-ins for apps, whose updates take no time to write. */
import { createHash } from "node:crypto";
import { readUpdateKey, writeUpdateKey } from "../../compiler/updates/keys.ts";
import { writeUpdateFiles } from "../../compiler/updates/feed.ts";
import { Updater } from "../../runtime/updater/main.ts";
import { CLI_ENV } from "./cli.ts";
import { listedApp } from "./disk_trees.ts";
import { PROJECT, tempFolder, writeFiles } from "./files.ts";
import { recordingReporter } from "./settings.ts";

/** Add an app's folder. */
export const INSTALL = [
  ...[Deno.execPath(), "run", "-A", "--no-check", "--config", `${PROJECT}/deno.json`],
  `${PROJECT}/tests/support/programs/install_update.ts`,
];

/** Not `run`, which would keep this process from serving the update. */
export async function printedBy([command, ...args], cwd) {
  const { stdout } = await new Deno.Command(command, { args, cwd, env: CLI_ENV }).output();
  return new TextDecoder().decode(stdout);
}

/** Bytes that do not compress, and are the same on every run. */
export function noise(seed, length) {
  return new Uint8Array(createHash("shake128", { outputLength: length }).update(seed).digest());
}

export function rangeOf(request) {
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.get("Range")) ?? [];
  return first === undefined ? undefined : { start: Number(first), end: Number(last) + 1 };
}

/** Serves the files of `folder`. A test may set `answer`, which is given the request and the usual way to answer it. */
export function startHost(folder) {
  function usual(request, { ignoresRange = false, edit = (bytes) => bytes } = {}) {
    let bytes;
    try {
      bytes = Deno.readFileSync(`${folder}/${request.url.split("/").at(-1)}`);
    } catch {
      return new Response(null, { status: 404 });
    }
    const range = ignoresRange ? undefined : rangeOf(request);
    const body = bytes.subarray(range?.start, range?.end);
    host.sent += body.length;
    if (!range) return new Response(edit(body));
    const headers = { "Content-Range": `bytes ${range.start}-${range.end - 1}/${bytes.length}` };
    return new Response(edit(body), { status: 206, headers });
  }
  const abort = new AbortController();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, signal: abort.signal, onListen() {} }, (request) => {
    host.requests++;
    return host.answer?.(request, (options) => usual(request, options)) ?? usual(request);
  });
  const host = {
    url: `http://127.0.0.1:${server.addr.port}/`,
    sent: 0,
    requests: 0,
    answer: undefined,
    async [Symbol.asyncDispose]() {
      abort.abort();
      await server.finished;
    },
  };
  return host;
}

/** Whether a request is for pieces, as against the feed or the index at the data file's start. */
export const isForPieces = (request) => rangeOf(request)?.start > 100;

/** A body that brings `bytes`, and then nothing, without ever ending. */
export const stalling = (bytes) => new ReadableStream({ start: (stream) => stream.enqueue(bytes) });

export async function newKey(path) {
  await writeUpdateKey(path);
  return await readUpdateKey(path);
}

export function writeSmallApp(root, manifest) {
  const resources = manifest.target.startsWith("macos") ? "Contents/Resources" : "resources";
  const { version } = manifest;
  writeFiles(root, {
    [manifest.executable]: noise("engine", 600_000),
    [`${resources}/app.json`]: manifest,
    [`${resources}/empty`]: "",
    [`${resources}/site.zip`]: new Uint8Array([...noise(version, 200_000), ...noise("site", 400_000)]),
    [`${resources}/zeros`]: new Uint8Array(version === "1.0.0" ? 0 : 800_000),
  });
  Deno.chmodSync(`${root}/${manifest.executable}`, 0o755);
}

/** Version 1.0.0 is installed in `apps/`, and 1.1.0 is on the host. */
export async function smallApp({ target = "linux-x64", place = "apps", sealed = false } = {}) {
  const folder = tempFolder({ "host/.keep": "" });
  const host = startHost(folder.at("host"));
  const key = await newKey(folder.at("key"));
  const manifest = {
    id: "com.example.notes",
    name: "Notes",
    version: "1.0.0",
    target,
    executable: target.startsWith("macos") ? "Contents/MacOS/Notes" : "notes",
    network: { sealed, hosts: [] },
    updates: { url: host.url, publicKey: key.publicKey },
  };
  const app = folder.at(place, "Notes");
  const next = { ...manifest, version: "1.1.0" };
  writeSmallApp(app, manifest);
  writeSmallApp(folder.at("next"), next);
  await writeUpdateFiles(
    listedApp(folder.at("next"), next),
    { key, notes: "Fixes" },
    folder.at("host"),
    recordingReporter(),
  );
  return {
    folder,
    host,
    key,
    manifest,
    app,
    next: folder.at("next"),
    feed: folder.at("host", `${manifest.id}-${target}.update.json`),
    updater: (options) => new Updater(app, manifest, options),
    async [Symbol.asyncDispose]() {
      await host[Symbol.asyncDispose]();
      folder[Symbol.dispose]();
    },
  };
}
