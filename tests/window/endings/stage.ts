/**
 * Plays one trial: the `subject` window begins some work, something ends, and the `witness` window must go on.
 *
 * A variant of work has `start`, which runs in the subject's page, and `check`. It may have `whenUnderWay`, which the
 * ending waits for, and `meanwhile`, which is what the user or a server does once the ending has been asked for.
 * `afterWitness` is a check for when the witness has stopped its own work.
 */
import assert from "node:assert/strict";
import { updaterBundle } from "../../../compiler/engine/runtime_bundle.ts";
import { isAlive } from "../../support/backends.ts";
import { namesIn, writeFiles } from "../../support/files.ts";
import { eventually, sleep } from "../../support/process.ts";
import { realApp } from "../../support/real_app.ts";
import { CLOSING, DEATH, endsApp, QUITTING, RELAUNCHING, RELOADING } from "./endings.ts";
import { SITE } from "./site.ts";

/** An app starts its back end only five times in a minute. */
const MAX_DEATHS_A_LAUNCH = 2;
const DEATH_IN_LOG = /^\S+ \[backend\] The back end (exited with code 3|was ended by SIGKILL)\n/m;

/** Where a newer version is in place already, an update has only its relaunch left to do, and needs no host. */
function putNewerVersionInPlace(app) {
  const path = `${app.built.app}/resources/app.json`;
  const manifest = JSON.parse(Deno.readTextFileSync(path));
  const version = `${parseInt(manifest.version) + 1}.0.0`;
  const updates = { url: "http://127.0.0.1:1/", publicKey: "" };
  Deno.writeTextFileSync(path, JSON.stringify({ ...manifest, version, updates }));
  return version;
}

/** In the page. `outcome` gives "ok", or the error's code or name. */
function startWork(start, end, given, momentMs) {
  const run = (source) => (0, eval)(`(${source})`)(given);
  addEventListener("pagehide", () => {
    localStorage.lastTrial = given.folder;
    HTMLtoApp.backend.save(`${given.folder}/pagehide`, "");
  });
  setTimeout(() => {
    self.outcome = codeOf(Promise.resolve(run(start))).then((code) => code === "no error" ? "ok" : code);
    if (end && momentMs === 0) run(end);
    else if (end) setTimeout(() => run(end), momentMs);
  });
}

/** In the page: a stream and a watch that no other window's end may disturb. */
async function startWitnessing({ folder }) {
  self.ticks = HTMLtoApp.backend.ticks("witness");
  await ticks.next();
  self.hasSeenChange = false;
  self.stopWatch = HTMLtoApp.fs.watch(docs.item, () => self.hasSeenChange = true, `${folder}-witness`);
  await stopWatch.ready;
}

export async function openStage() {
  const app = await realApp(SITE);
  const temporary = app.folder.at("tmp");
  const dataFolder = app.desktop.home.at(".local/share", app.built.id);
  const inBackend = (...path) => [dataFolder, "backend", ...path].join("/");
  writeFiles(app.built.app, { "resources/updater.js": await updaterBundle() });
  putNewerVersionInPlace(app);
  writeFiles(dataFolder, { "updates.json": { format: 1, data: { isAutomatic: false, checkedAt: 0 } } });
  for (const folder of [app.folder.at("Docs"), temporary, inBackend("witness")]) {
    Deno.mkdirSync(folder, { recursive: true });
  }
  let trialCount = 0;
  let deathCount = 0;
  /** The window of the entry page, while the app is fit for another trial. */
  let main;
  let appPid;

  async function windowThatLoads(action) {
    await app.loads(action);
    const id = await app.evaluate(() => ready.promise);
    return { id, title: `Window ${id}`, ...app.inWindow(id) };
  }

  async function endApp(signal) {
    Deno.kill(appPid, signal);
    await eventually(() => assert(!isAlive(appPid)));
  }

  async function launch() {
    if (appPid && isAlive(appPid)) await endApp(main ? "SIGTERM" : "SIGKILL");
    await app.hasWindows();
    for (const name of namesIn(temporary)) Deno.removeSync(`${temporary}/${name}`, { recursive: true });
    deathCount = 0;
    main = await windowThatLoads(() => {
      app.process = app.desktop.start(app.built.executable, ["Docs"], {
        cwd: app.folder.path,
        env: { TMPDIR: temporary },
      });
    });
    appPid = app.process.pid;
  }

  async function openWindows(main, layout) {
    const isPopup = layout === "popup" || layout === "opener";
    const opening = isPopup ? () => void open("/", "", "width=500,height=400") : () => HTMLtoApp.windows.open("/");
    const second = await windowThatLoads(() => main.evaluate(opening));
    await app.hasWindows(main.title, second.title);
    const isMainAtWork = layout === "main" || layout === "opener";
    return isMainAtWork ? { subject: main, witness: second } : { subject: second, witness: main };
  }

  async function endDuringWork(trial) {
    const { work, way, subject, witness, given, momentMs } = trial;
    const isOneScript = way.inPage && !work.whenUnderWay;
    await subject.evaluate(startWork, String(work.start), isOneScript && String(way.inPage), given, momentMs);
    if (!isOneScript) {
      await (work.whenUnderWay?.(trial) ?? subject.shows(() => "outcome" in self, true));
      await sleep(momentMs);
      const script = `(${way.inPage})(${JSON.stringify(given)})`;
      const runLater = (script) => void setTimeout(() => (0, eval)(script));
      if (way.fromOutside) await way.fromOutside(trial);
      else if (!work.blocksPage) await subject.evaluate(runLater, script);
      else await witness.evaluate(way.needsOwnPage ? (script) => relay.postMessage(script) : runLater, script);
    }
    await work.meanwhile?.(trial);
  }

  async function assertQuit({ pids }) {
    assert.equal((await app.process.exited()).code, 0, app.process.printed.stderr);
    assert(!isAlive(pids.backend));
  }

  /** Each makes the ending happen, and waits until it is over. */
  const ENDS = {
    async [CLOSING](trial) {
      await endDuringWork(trial);
      await app.hasWindows(trial.witness.title);
    },
    async [RELOADING](trial) {
      await windowThatLoads(() => endDuringWork(trial));
    },
    async [QUITTING](trial) {
      await endDuringWork(trial);
      await assertQuit(trial);
      assert.deepEqual(namesIn(temporary), []);
    },
    async [RELAUNCHING](trial) {
      const version = putNewerVersionInPlace(app);
      await app.loads(() => endDuringWork(trial));
      await assertQuit(trial);
      appPid = await app.evaluate(async () => (await HTMLtoApp.backend.pids()).app);
      assert.deepEqual(await app.evaluate(() => [HTMLtoApp.app.version, localStorage.lastTrial]), [
        version,
        trial.given.folder,
      ]);
      // This copy is no child of the test's, so its exit code could not be checked in the next trial.
      await endApp("SIGTERM");
    },
    async [DEATH](trial) {
      deathCount++;
      await endDuringWork(trial);
      await eventually(() => assert.match(app.log(), DEATH_IN_LOG));
      assert(!isAlive(trial.pids.backend));
    },
  };

  async function assertWitnessGoesOn({ ending, witness, given }) {
    const nextTick = await witness.evaluate(() => codeOf(ticks.next()));
    assert.equal(nextTick, ending === DEATH ? "backend-stopped" : "no error");
    assert.equal(await witness.evaluate(() => HTMLtoApp.backend.large(11)), "0123456789\n");
    writeFiles(app.folder.at("Docs", `${given.folder}-witness`), { "changed.txt": "" });
    await witness.shows(() => hasSeenChange, true);
    await witness.evaluate(() => void [stopWatch(), ticks.return()]);
  }

  /** Leaves only a window of the entry page, with a new document. */
  async function tidyUp({ ending, subject, witness }, entry) {
    const second = entry === subject ? witness : subject;
    const isOpen = (window) => ending !== CLOSING || window !== subject;
    const fresh = await windowThatLoads(() =>
      isOpen(entry) ? entry.evaluate(() => void setTimeout(() => location.reload())) : app.open("Docs")
    );
    if (isOpen(second)) await fresh.evaluate((id) => HTMLtoApp.windows.close(id), second.id);
    await app.hasWindows(fresh.title);
    return fresh;
  }

  async function play(plan) {
    const { ending, work, layout, size } = plan;
    if (!main || work.needsNewLaunch || deathCount >= MAX_DEATHS_A_LAUNCH) await launch();
    const folder = `trial-${++trialCount}`;
    const docs = app.folder.at("Docs", folder);
    for (const path of [docs, `${docs}-witness`, inBackend(folder)]) Deno.mkdirSync(path);
    writeFiles(app.desktop.home.at(".local/state", app.built.id), { "app.log": "" });
    const entry = main;
    // A trial that fails leaves the app in any state, so the next one starts it anew.
    main = undefined;
    const { subject, witness } = await openWindows(entry, layout);
    const given = { folder, size, windowId: subject.id };
    const pids = await witness.evaluate(() => HTMLtoApp.backend.pids());
    await witness.evaluate(startWitnessing, given);

    await using resources = new AsyncDisposableStack();
    const outcome = () => subject.evaluate(() => self.outcome);
    const trial = { ...plan, app, subject, witness, given, pids, docs, backendFolder: inBackend(folder), outcome };
    await work.prepare?.(trial, resources);
    await ENDS[ending](trial);
    await work.check(trial);

    if (ending !== DEATH) await eventually(() => assert(namesIn(inBackend(folder)).includes("pagehide")));
    if (!endsApp(ending)) {
      await app.hasWindows(...ending === CLOSING ? [] : [subject.title], witness.title);
      await assertWitnessGoesOn(trial);
      await work.afterWitness?.(trial);
    }
    assert.equal(ending === DEATH ? app.log().replace(DEATH_IN_LOG, "") : app.log(), "");
    assert.doesNotMatch(app.process.printed.stderr, /CRITICAL/);
    if (ending === QUITTING) await launch();
    else if (ending !== RELAUNCHING) main = await tidyUp(trial, entry);
    if (ending === QUITTING) assert.equal(await main.evaluate(() => localStorage.lastTrial), folder);
  }

  return { play, [Symbol.asyncDispose]: () => app[Symbol.asyncDispose]() };
}
