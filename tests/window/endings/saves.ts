/** Each way to save: begun before the ending, or in `pagehide`. */
import assert from "node:assert/strict";
import { namesIn, textOrNothing } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { IS_HTTP } from "../../support/real_app.ts";
import { DEATH, RELOADING } from "./endings.ts";
import { textOf } from "./site.ts";

async function writeThroughHandle({ folder, size }, asBlob) {
  const parent = await docs.handle.getDirectoryHandle(folder, { create: true });
  const stream = await (await parent.getFileHandle("saved.txt", { create: true })).createWritable();
  const pauseAtEnd = new TransformStream({ flush: () => new Promise((resolve) => setTimeout(resolve, 300)) });
  if (asBlob) return await new Blob([textOf(size)]).stream().pipeThrough(pauseAtEnd).pipeTo(stream);
  await stream.write(textOf(size));
  await stream.close();
}

async function post({ folder }, body) {
  const response = await fetch(`/api/save/${folder}`, { method: "POST", body });
  if (!response.ok) throw { code: response.status === 502 ? "backend-stopped" : await response.text() };
}

function postWithXhr({ folder }, body) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `/api/save/${folder}`);
    request.onloadend = () => request.status === 200 ? resolve() : reject({ code: "backend-stopped" });
    request.send(body);
  });
}

function formOf(size) {
  const form = new FormData();
  form.append("file", new Blob([textOf(size)]));
  return form;
}

/** As in a browser, a page that reloads has no later turn after `pagehide`. Only a save that `isOneStep` works there. */
const WAYS = [
  {
    name: "backend.save()",
    save: ({ folder, size }) => HTMLtoApp.backend.save(`${folder}/saved.txt`, textOf(size)),
    isOneStep: true,
    usesBackend: true,
  },
  {
    name: "fs.writeText()",
    save: ({ folder, size }) => HTMLtoApp.fs.writeText(docs.item, textOf(size), `${folder}/saved.txt`),
    isOneStep: true,
  },
  { name: "a file handle's write()", save: `(given) => (${writeThroughHandle})(given)` },
  { name: "a Blob piped to a file handle", save: `(given) => (${writeThroughHandle})(given, true)` },
  {
    name: "fetch() with text",
    save: `(given) => (${post})(given, textOf(given.size))`,
    isOneStep: !IS_HTTP,
    usesBackend: true,
  },
  { name: "fetch() with a form", save: `(given) => (${post})(given, (${formOf})(given.size))`, usesBackend: true },
  {
    name: "XMLHttpRequest with a Blob",
    save: `(given) => (${postWithXhr})(given, new Blob([textOf(given.size)]))`,
    usesBackend: true,
  },
];

function checkSaved({ usesBackend }) {
  return async ({ ending, outcome, docs, backendFolder, size }) => {
    const saved = () => textOrNothing(`${usesBackend ? backendFolder : docs}/saved.txt`);
    const result = ending === DEATH ? await outcome() : "ok";
    if (usesBackend && result === "backend-stopped") return assert(["", textOf(size)].includes(saved()));
    assert.equal(result, "ok");
    await eventually(() => assert.equal(saved().length, textOf(size).length));
    assert(saved() === textOf(size), "The file has other content");
    assert.deepEqual(namesIn(docs), usesBackend ? [] : ["saved.txt"]);
  };
}

/** The file keeps its old content, and the draft beside it goes. */
const NEVER_CLOSED = {
  name: "a file handle's stream that is never closed",
  fits: (ending) => ending !== DEATH,
  prepare: ({ docs }) => Deno.writeTextFileSync(`${docs}/saved.txt`, "old"),
  start: async ({ folder, size }) => {
    const parent = await docs.handle.getDirectoryHandle(folder);
    self.stream = await (await parent.getFileHandle("saved.txt")).createWritable();
    await stream.write(textOf(size));
  },
  whenUnderWay: ({ docs }) => eventually(() => assert.equal(namesIn(docs).length, 2)),
  async check({ docs }) {
    await eventually(() => assert.deepEqual(namesIn(docs), ["saved.txt"]));
    assert.equal(textOrNothing(`${docs}/saved.txt`), "old");
  },
};

/** It holds an ending back only for a while, and the app does not exit in the middle of a write. */
const WITHOUT_END = {
  name: "writes without end",
  fits: (ending) => ending !== DEATH,
  start: ({ folder }) => {
    const write = () => HTMLtoApp.fs.writeText(docs.item, textOf(1e6), `${folder}/saved.txt`).then(write);
    return Promise.all([write(), write()]);
  },
  check: (trial) => eventually(() => checkSaved({})({ ...trial, size: 1e6 })),
};

export const SAVES = [
  ...WAYS.map((way) => ({ name: way.name, start: way.save, check: checkSaved(way) })),
  ...WAYS.map((way) => ({
    name: `${way.name} in pagehide`,
    fits: (ending) => ending !== DEATH && (ending !== RELOADING || way.isOneStep === true),
    start: `(given) => addEventListener("pagehide", () => (${way.save})(given))`,
    check: checkSaved(way),
  })),
  NEVER_CLOSED,
  WITHOUT_END,
];
