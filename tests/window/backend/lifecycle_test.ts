import assert from "node:assert/strict";
import { backendProcesses, isAlive, withBackend } from "../../support/backends.ts";
import { namesIn, tempFolder, textOrNothing, writeFiles } from "../../support/files.ts";
import { eventually, output } from "../../support/process.ts";
import { page, runningApp } from "../../support/real_app.ts";
import { assertStops, BACKEND, pidOf } from "./failing_backend.ts";

const dataSizeOf = (pid) => 1024 * /VmData:\s+(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))[1];
const dataPath = (app, name = "") => app.desktop.home.at(".local/share", app.built.id, "backend", name);

Deno.test("a back end that fails takes no window with it, and the next call starts it again", async (t) => {
  await using app = await runningApp(withBackend(BACKEND));
  assert.deepEqual(backendProcesses(app.process.pid), [], "It starts at its first use");

  const cases = [
    ["exit", "exited with code 3"],
    ["throwLater", "threw Error: From a timer"],
    ["fillMemory", "ran out of memory"],
  ];
  for (const [name, reason] of cases) {
    await t.step(`one that ${reason}`, async () => {
      const before = await pidOf(app);
      // So that it need not fill gigabytes.
      if (name === "fillMemory") output("prlimit", ["--pid", String(before), `--data=${dataSizeOf(before) + 200e6}`]);
      await assertStops(app, name, reason);
    });
  }
  assert.match(app.log(), /From a timer\n.*backend\.ts:9:/);
  assert(isAlive(await pidOf(app)));
});

Deno.test("a back end that throws at its start is started only so often", async () => {
  const prepare = (app) => writeFiles(dataPath(app), { fails: "" });
  await using app = await runningApp(withBackend(BACKEND), [], { prepare });
  const messages = await app.evaluate(async () => {
    const messages = [];
    for (let count = 0; count < 6; count++) {
      messages.push(await HTMLtoApp.backend.pid().catch((error) => error.message));
    }
    return messages;
  });
  const reason = "The back end threw TypeError: No database";
  assert.deepEqual(messages, [
    ...Array(5).fill(reason),
    `${reason}. It was started 5 times in 60 seconds, so try again later`,
  ]);
  assert.equal(app.log().match(/backend\.ts:5:/g).length, 5);
});

Deno.test("a back end ends with its app", async (t) => {
  using temporary = tempFolder();
  const env = { TMPDIR: temporary.path };
  const sockets = () => namesIn(temporary.path).filter((name) => name.startsWith("htmltoapp-backend-"));
  const source = `${BACKEND}
    export const onStart = () => record("start");
    export const save = (text: string) => record(String(text.length));
    export async function* count() {
      try {
        while (true) yield 1;
      } finally {
        await slow();
      }
    }
    export const holdQuit = () => new Promise((resolve) => setInterval(() => existsSync(at("go")) && resolve(0), 10));`;
  const site = {
    ...withBackend(source),
    "index.html": page("", '<meta name="htmltoapp:open-with" content="files=txt">'),
  };
  const folders = [".local/share", ".cache", ".local/state"];
  // As an older version has left it.
  const prepare = (app) =>
    Deno.mkdirSync(app.desktop.home.at(folders[1], app.built.id), { recursive: true, mode: 0o755 });
  await using app = await runningApp(site, ["--backend-allow", "run=sleep"], {
    env,
    prepare,
    files: { "late.txt": "" },
  });
  const recorded = (words) => eventually(() => assert.equal(textOrNothing(dataPath(app, "record")), words));

  await t.step("no other user can look into the app's folders, whoever has made them", async () => {
    await recorded("start ");
    const modes = folders.map((folder) => Deno.statSync(app.desktop.home.at(folder, app.built.id)).mode & 0o777);
    assert.deepEqual(modes, [0o700, 0o700, 0o700]);
  });

  await t.step("with onStart it starts unasked, and a quit waits for its calls and then for onStop", async () => {
    await recorded("start ");
    const pid = await pidOf(app);
    await app.evaluate(() => addEventListener("pagehide", () => HTMLtoApp.backend.slow()));
    await app.quit();
    assert.equal(textOrNothing(dataPath(app, "record")), "start slow stop ");
    assert(!isAlive(pid));
    assert.deepEqual([app.log(), sockets()], ["", []]);
  });

  await t.step("large calls arrive from a page that reloads or quits, and a generator runs its finally", async () => {
    Deno.removeSync(dataPath(app, "record"));
    await app.launch([], { env });
    const saveInPagehide = (size) => addEventListener("pagehide", () => HTMLtoApp.backend.save("a".repeat(size)));
    await app.evaluate(saveInPagehide, 4e6);
    await app.reload();
    await recorded("start 4000000 ");
    await app.evaluate(saveInPagehide, 3e6);
    await app.evaluate(() => HTMLtoApp.backend.count().next());
    await app.begin(() => {
      HTMLtoApp.backend.save("a".repeat(3e7));
      HTMLtoApp.quit();
    });
    assert.equal((await app.process.exited()).code, 0);
    assert.equal(textOrNothing(dataPath(app, "record")), "start 4000000 30000000 3000000 slow stop ");
  });

  await t.step("a file that is opened while the quit waits for it opens in a new copy", async () => {
    Deno.removeSync(dataPath(app, "record"));
    await app.launch([], { env });
    await app.evaluate(() =>
      addEventListener("pagehide", () => [HTMLtoApp.backend.holdQuit(), HTMLtoApp.backend.save("")])
    );
    app.key("ctrl+q");
    await recorded("start 0 ");
    await app.loads(async () => {
      await app.open("late.txt");
      writeFiles(dataPath(app), { go: "" });
    });
    assert.equal((await app.process.exited()).code, 0);
    assert.deepEqual(await app.evaluate(() => HTMLtoApp.launchItems.map(({ name }) => name)), ["late.txt"]);
    await app.begin(() => HTMLtoApp.quit());
    await recorded("start 0 stop start stop ");
    await eventually(() => assert.deepEqual(app.desktop.windows(), []));
  });

  await t.step("a call that never ends holds a quit only for a while", async () => {
    Deno.removeSync(dataPath(app, "record"));
    await app.launch([], { env });
    await app.evaluate(() => void HTMLtoApp.backend.never());
    await pidOf(app);
    await app.quit();
    assert.equal(textOrNothing(dataPath(app, "record")), "start stop ");
  });

  await t.step("after kill -9 nothing is left, even of one that is in a loop and has started a program", async () => {
    Deno.removeSync(dataPath(app, "record"));
    await app.launch([], { env });
    const pids = [await pidOf(app), await app.evaluate(() => HTMLtoApp.backend.spawn())];
    await app.evaluate(() => void HTMLtoApp.backend.loop());
    await recorded("start loop ");
    assert.deepEqual([pids.map(isAlive), sockets().length], [[true, true], 1]);
    app.process.kill("SIGKILL");
    await eventually(() => assert.deepEqual([pids.map(isAlive), sockets()], [[false, false], []]));
  });
});
