import assert from "node:assert/strict";
import { withBackend } from "../../support/backends.ts";
import { textOrNothing } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { page, runningApp } from "../../support/real_app.ts";

const BACKEND = `import { fail } from "./lib/fail.ts";
export const echo = (...args: unknown[]) => args;
export const describe = (value: object) => value.constructor.name;
export const tags = { prefix: "#", mark(name: string) { return this.prefix + name; }, nested: { deep: async () => "deep" } };
export const instance = new (class { inherited() {} })();
export const ownNames = { constructor: () => 1, prototype: () => 1, ["__proto__"]: () => 1 };
export const count = 3;
export function onStop() {}
export default { fetch: () => new Response() };
export const throwing = () => fail("No such note");
export const giveFunction = () => () => {};
export const huge = () => new Uint8Array(257 * 2 ** 20);
export const reverse = (bytes: Uint8Array) => ({ bytes: bytes.reverse() });
const order: unknown[] = [];
export const note = (name: string) => order.push(name) && order;
export function work(steps: number) {
  for (let step = 1; step <= steps; step++) HTMLtoApp.emit("step", new Map([["step", step]]));
  return "done";
}
export const state = { made: 0, closed: 0 };
export const stateNow = () => state;
export async function* endless() {
  try {
    while (true) yield ++state.made;
  } finally {
    state.closed++;
  }
}
export function* broken() {
  yield new Uint8Array(2 ** 21);
  throw new RangeError("Halfway");
}
export const app = () => JSON.parse(JSON.stringify(HTMLtoApp.app));
export async function shout(item: Item, name: string) {
  const { text } = await HTMLtoApp.fs.readText(item, name);
  return (await HTMLtoApp.fs.writeText(item, text.toUpperCase(), name)).size;
}
export async function watch(item: Item) {
  await HTMLtoApp.fs.watch(item, (change) => HTMLtoApp.emit("changed", change.name)).ready;
}`;
const FAIL = `type Unused = { lines: "that the bundle lacks" };

export function fail(message: string): never {
  throw Object.assign(new Error(message), { name: "NoteError", code: "E_NOTE" });
}`;

Deno.test("a page calls its back end", async (t) => {
  const site = { ...withBackend(BACKEND, { role: "editor" }), "lib/fail.ts": FAIL, "other.html": page() };
  const files = { "Notes/a.txt": "é".repeat(2_000_000), "secret.txt": "s" };
  await using app = await runningApp(site, [], { files, args: ["Notes"] });

  await t.step("functions, also in exported objects, give their results", async () => {
    assert.deepEqual(
      await app.evaluate(async () => {
        const { backend } = HTMLtoApp;
        return [await backend.echo(1, "a"), await backend.tags.mark("x"), await backend.tags.nested.deep()];
      }),
      [[1, "a"], "#x", "deep"],
    );
  });

  await t.step("values keep their kinds both ways", async () => {
    const [differences, classes] = await app.evaluate(async () => {
      const values = [
        new Date(5),
        new Map([[{ a: 1n }, new Set([undefined, null])]]),
        new Uint8Array([0, 1, 255, 4]).subarray(1, 3),
        new Float64Array([0.5]),
        -(2n ** 70n),
        NaN,
        undefined,
        { $: "Date", v: 1 },
        JSON.parse('{ "__proto__": { "$": 1 } }'),
        "\0\n\ud800 读",
      ];
      const show = (value) =>
        Object(value) !== value
          ? `${typeof value} ${value}`
          : `${value.constructor.name}(${
            value instanceof Date ? +value : [...value.entries?.() ?? Object.entries(value)].flat().map(show)
          })`;
      const echoed = await HTMLtoApp.backend.echo(...values);
      return [
        values.map(show).filter((text, index) => text !== show(echoed[index])),
        await Promise.all(values.slice(0, 4).map((value) => HTMLtoApp.backend.describe(value))),
      ];
    });
    assert.deepEqual(differences, []);
    assert.deepEqual(classes, ["Date", "Map", "Uint8Array", "Float64Array"]);
  });

  await t.step("large values cross whole and keep their place among calls, up to the limit", async () => {
    assert.deepEqual(
      await app.evaluate(async () => {
        const { backend } = HTMLtoApp;
        const sent = new Uint8Array(20_000_000).map((_, index) => index % 251);
        const { bytes } = await backend.reverse(sent);
        const [, order] = await Promise.all([backend.note("large", sent), backend.note("small")]);
        const [text] = await backend.echo("é".repeat(900_000));
        return [
          bytes.buffer.byteLength,
          bytes.every((byte, index) => byte === sent[sent.length - 1 - index]),
          order,
          text === "é".repeat(900_000),
          await codeOf(backend.huge()),
          await codeOf(backend.echo(new Uint8Array(257 * 2 ** 20))),
        ];
      }),
      [20_000_000, true, ["large", "small"], true, "too-large", "too-large"],
    );
  });

  await t.step("what cannot cross is refused", async () => {
    assert.deepEqual(
      await app.evaluate(() => {
        const { echo, giveFunction } = HTMLtoApp.backend;
        const circle = new Map();
        circle.set(1, circle);
        return Promise.all([echo(() => {}), echo(new Blob()), echo(circle), giveFunction()].map(codeOf));
      }),
      Array(4).fill("invalid-argument"),
    );
  });

  await t.step("only exported functions can be called", async () => {
    const paths = [
      ...["missing", "count", "constructor", "__proto__.toString", "toString", "echo.constructor", "echo.call"],
      ...["tags.constructor", "tags.__proto__.hasOwnProperty", "tags.prefix.at", "instance.inherited", "onStop"],
      ...["default.fetch", "ownNames.constructor", "ownNames.prototype", "ownNames.__proto__"],
    ];
    const call = (paths) =>
      Promise.all(paths.map((path) => codeOf(path.split(".").reduce((at, name) => at[name], HTMLtoApp.backend)())));
    assert.deepEqual(await app.evaluate(call, paths), paths.map(() => "not-found"));
    assert.equal(app.log(), "");
  });

  await t.step("an error keeps its name, message and code, and the log has the author's lines", async () => {
    assert.deepEqual(
      await app.evaluate(() =>
        HTMLtoApp.backend.throwing().catch((e) => [e instanceof Error, e.name, e.message, e.code])
      ),
      [true, "NoteError", "No such note", "E_NOTE"],
    );
    await eventually(() => assert.match(app.log(), /at fail \(lib\/fail\.ts:4:\d+\)\n.* \(backend\.ts:10:\d+\)/));
  });

  await t.step("events reach every window, and come before the result that follows them", async () => {
    await app.loads(() => app.evaluate(() => HTMLtoApp.windows.open("other.html")));
    const [first, second] = [app.inWindow(1), app.inWindow(2)];
    const listen = () => {
      self.steps = [];
      HTMLtoApp.onBackendEvent("step", (detail) => steps.push(detail.get("step")));
    };
    await first.evaluate(listen);
    await second.evaluate(listen);
    const all = Array.from({ length: 500 }, (_, index) => index + 1);
    assert.deepEqual(await first.evaluate(async () => [await HTMLtoApp.backend.work(500), steps]), ["done", all]);
    await second.shows(() => steps, all);
  });

  await t.step("a generator runs no faster than it is read, and stops when the page does", async () => {
    const [first, second] = [app.inWindow(1), app.inWindow(2)];
    assert.deepEqual(
      await first.evaluate(async () => {
        const madeSoFar = [];
        for await (const number of HTMLtoApp.backend.endless()) {
          madeSoFar.push((await HTMLtoApp.backend.stateNow()).made);
          if (number === 3) break;
        }
        return madeSoFar;
      }),
      [1, 2, 3],
    );
    await first.shows(() => HTMLtoApp.backend.stateNow(), { made: 3, closed: 1 });
    await second.evaluate(() => HTMLtoApp.backend.endless().next());
    await app.reload();
    await first.shows(() => HTMLtoApp.backend.stateNow(), { made: 4, closed: 2 });
    await second.evaluate(async () => (await HTMLtoApp.backend.endless()).next());
    await first.evaluate(() => HTMLtoApp.windows.close(2));
    await first.shows(() => HTMLtoApp.backend.stateNow(), { made: 5, closed: 3 });
  });

  const main = app.inWindow(1);
  await t.step("a generator's error reaches the loop", async () => {
    assert.deepEqual(
      await main.evaluate(async () => {
        const seen = [];
        try {
          for await (const bytes of HTMLtoApp.backend.broken()) seen.push(bytes.length);
        } catch (error) {
          seen.push(error instanceof RangeError, error.message);
        }
        return [...seen, await codeOf(HTMLtoApp.backend.echo().next())];
      }),
      [2 ** 21, true, "Halfway", "invalid-argument"],
    );
  });

  await t.step("the back end has its own folder, and the scoped files of an item that it is given", async () => {
    const { id } = app.built;
    const dataFolder = app.desktop.home.at(".local/share", id, "backend");
    assert.deepEqual(await main.evaluate(() => HTMLtoApp.backend.app()), {
      name: "Test",
      id,
      version: "1.0.0",
      platform: "linux",
      dataFolder,
    });
    assert.deepEqual(
      await main.evaluate(async () => {
        const { backend: { shout, watch }, launchItems: [folder] } = HTMLtoApp;
        const results = [await shout(folder, "a.txt"), await codeOf(shout(folder, "../secret.txt"))];
        HTMLtoApp.onBackendEvent("changed", (name) => self.changed = name);
        await watch(folder);
        return [...results, await codeOf(shout({ id: "made up" }, "a.txt"))];
      }),
      [4_000_000, "out-of-scope", "out-of-scope"],
    );
    assert(textOrNothing(app.folder.at("Notes/a.txt")) === "É".repeat(2_000_000));
    Deno.writeTextFileSync(app.folder.at("Notes/new.txt"), "");
    await main.shows(() => self.changed, "new.txt");
  });

  await t.step("its source is not served", async () => {
    const statuses = () => Promise.all(["backend.ts", "lib/fail.ts"].map(async (path) => (await fetch(path)).status));
    assert.deepEqual(await main.evaluate(statuses), [404, 404]);
  });
});
