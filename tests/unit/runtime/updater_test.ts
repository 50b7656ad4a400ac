/** The updater against loopback hosts, sound and unsound. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { isHigherVersion } from "../../../common/updates/versions.ts";
import { signedFeed, writeUpdateFiles } from "../../../compiler/updates/feed.ts";
import { Updater } from "../../../runtime/updater/main.ts";
import { fingerprint } from "../../support/bundles.ts";
import { listedApp } from "../../support/disk_trees.ts";
import { namesIn, PROJECT, tempFolder, writeFiles } from "../../support/files.ts";
import { recordingReporter } from "../../support/settings.ts";
import { isForPieces, newKey, noise, rangeOf, smallApp, stalling, startHost } from "../../support/updates.ts";

const install = (updater) => updater.install(() => {});
const isFeed = (request) => request.url.endsWith(".json");
const redirectTo = (url) => new Response(null, { status: 302, headers: { Location: url } });
const endless = () => new Response(new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(65536)) }));
const releaseIn = (feed) => JSON.parse(JSON.parse(Deno.readTextFileSync(feed)).release);

Deno.test("versions are ordered as Semantic Versioning orders them", () => {
  const rising = ["0.9", "1.0.0-2", "1.0.0-a", "1.0.0-a.2", "1.0.0-a.10", "1.0.0-b", "1", "1.0.1", "1.9", "1.10", "2"];
  for (const [i, a] of rising.entries()) {
    for (const [j, b] of rising.entries()) assert.equal(isHigherVersion(a, b), i > j, `${a} against ${b}`);
  }
  assert(!isHigherVersion("1.0.0+2", "1.0+1"));
});

Deno.test("an update is the built app, byte for byte", async (t) => {
  await t.step("from only the pieces that the app lacks", async () => {
    await using small = await smallApp();
    const before = fingerprint(small.app);
    const updater = small.updater();
    const { size, ...update } = await updater.check();
    assert.deepEqual(update, { version: "1.1.0", notes: "Fixes" });
    assert(size > 200_000 && size < 400_000, `${size}`);
    const heard = [];
    await updater.install((progress) => heard.push(progress));
    assert.deepEqual(heard.at(-1), { loaded: size, total: size });
    assert(small.host.sent < size + 5000, `${small.host.sent}`);
    assert.deepEqual(fingerprint(small.app), fingerprint(small.next));

    // A second launch leaves the old app to the copy that is still running from it.
    small.updater().clearLeftovers();
    assert.deepEqual(fingerprint(small.folder.at("apps/.com.example.notes.update/Notes")), before);

    // Another running copy of the old version has only to relaunch.
    assert.deepEqual(await small.updater().check(), { version: "1.1.0", notes: "", size: 0 });
    assert.equal((await install(small.updater())).version, "1.1.0");
  });
  await t.step("from a host that ignores Range, with one request for all pieces", async () => {
    await using small = await smallApp();
    small.host.answer = (_, usual) => usual({ ignoresRange: true });
    await install(small.updater());
    assert.deepEqual([fingerprint(small.app), small.host.requests], [fingerprint(small.next), 3]);
  });
  await t.step("from a host that redirects twice, the second time to another host", async () => {
    await using small = await smallApp();
    await using storage = startHost(small.folder.at("host"));
    small.host.answer = ({ url }) => {
      const name = url.split("/").at(-1);
      return redirectTo(url.includes("/v1/") ? storage.url + name : `/v1/${name}`);
    };
    await install(small.updater());
    assert.deepEqual(fingerprint(small.app), fingerprint(small.next));
    assert(storage.sent < 400_000);
  });
  await t.step("from signed addresses as GitHub's, each of which serves ranges until it expires", async () => {
    for (const [usesOfEach, signings] of [[Infinity, 1], [1, 2]]) {
      await using small = await smallApp();
      await using storage = startHost(small.folder.at("host"));
      const updater = small.updater();
      await updater.check();
      const usesLeft = new Map();
      small.host.answer = (request) => {
        if (isFeed(request)) return;
        const url = `${storage.url}${usesLeft.size}%2F%3D/${request.url.split("/").at(-1)}`;
        usesLeft.set(url, usesOfEach);
        return redirectTo(url);
      };
      storage.answer = ({ url }) => {
        if (!usesLeft.get(url)) return new Response(null, { status: 403 });
        usesLeft.set(url, usesLeft.get(url) - 1);
      };
      await install(updater);
      assert.deepEqual([fingerprint(small.app), usesLeft.size], [fingerprint(small.next), signings]);
    }
  });
});

Deno.test("what is refused leaves the app whole, and nothing beside it", async (t) => {
  await using small = await smallApp();
  const before = fingerprint(small.app);
  const release = releaseIn(small.feed);
  const feedText = Deno.readTextFileSync(small.feed);
  const feed = (text) => (request) => isFeed(request) ? new Response(text) : undefined;
  const signed = async (changes, key = small.key) => feed(await signedFeed({ ...release, ...changes }, key));
  const withFile = (path) => signed({ files: [...release.files, { path, mode: 0o644, pieces: 0 }] });
  const pieces = (edit) => (request, usual) => isForPieces(request) ? usual({ edit }) : undefined;
  const flipped = (bytes) => bytes.with(bytes.length >> 1, bytes[bytes.length >> 1] ^ 1);
  const stalled = { stallMs: 300 };
  const cases = [
    ["another key", await signed({}, await newKey(small.folder.at("other"))), "denied", /not signed/],
    ["no signature", feed(JSON.stringify({ ...JSON.parse(feedText), signature: null })), "denied", /not signed/],
    ["a changed byte in the feed", feed(feedText.replace("1.1.0", "1.2.0")), "denied", /not signed/],
    [
      "a changed byte in the index",
      (r, usual) => isFeed(r) ? undefined : usual({ edit: flipped }),
      "denied",
      /differs/,
    ],
    ["a changed byte in a piece", pieces(flipped), "denied", /differs/],
    ["an older feed", await signed({ version: "0.9.0" }), "not-found", /no version newer/],
    ["the same version", await signed({ version: "1.0.0" }), "not-found", /no version newer/],
    ["another app's feed", await signed({ id: "com.example.other" }), "denied", /com\.example\.other/],
    ["another target's feed", await signed({ target: "linux-arm64" }), "denied", /linux-arm64/],
    ["a path that climbs", await withFile("resources/../../../escaped"), "denied", /leads out/],
    ["an absolute path", await withFile(small.folder.at("escaped")), "denied", /leads out/],
    ["a later format", feed('{"format":2}'), "unsupported", /format/],
    ["a page in place of the feed", feed("<p>Sign in"), "io", /not an update feed/],
    ["no feed", () => new Response(null, { status: 404 }), "io", /answers 404/],
    ["an endless feed", endless, "too-large", /too long/],
    ["endless data", (request) => isForPieces(request) ? endless() : undefined, "denied", /differs/],
    ["endless redirects", ({ url }) => redirectTo(url), "io", /more than 5 times/],
    ["a redirect to a file", () => redirectTo(`file://${small.feed}`), "denied", /not HTTPS/],
    ["a feed that is cut short", feed(feedText.slice(0, 200)), "io", /not an update feed/],
    ["data that is cut short", pieces((bytes) => bytes.subarray(0, -1)), "io", /cut short/],
    ["a stalled feed", () => new Response(stalling(Uint8Array.of(123))), "io", /stalled/, stalled],
    ["stalled data", pieces((bytes) => stalling(bytes.subarray(0, -1))), "io", /stalled/, stalled],
  ];
  for (const [name, answer, code, message, options] of cases) {
    await t.step(name, async () => {
      small.host.answer = answer;
      await assert.rejects(install(small.updater(options)), { code, message });
      assert.deepEqual([fingerprint(small.app), namesIn(dirname(small.app))], [before, ["Notes"]]);
      assert(!namesIn(small.folder.path).includes("escaped"));
    });
  }
  await t.step("a feed that changes after the check", async () => {
    small.host.answer = undefined;
    const updater = small.updater();
    assert.equal((await updater.check()).version, "1.1.0");
    small.host.answer = cases[0][1];
    await assert.rejects(install(updater), { code: "denied" });
  });
});

Deno.test("a file of the user's anywhere in the app stops the update", async (t) => {
  const places = {
    "linux-x64": ["diary.txt", "resources/diary.txt", "resources/plugins/a/b.js"],
    "macos-arm64": ["Contents/diary.txt", "Contents/MacOS/diary.txt", "Contents/Resources/diary.txt"],
  };
  for (const [target, paths] of Object.entries(places)) {
    await using small = await smallApp({ target });
    const updater = small.updater({ runTool() {} });
    for (const path of paths) {
      await t.step(`${target}: ${path}`, async () => {
        const named = path.replace("/a/b.js", "");
        writeFiles(small.app, { [path]: "mine" });
        await assert.rejects(install(updater), { code: "not-empty", message: new RegExp(`"${named}".*Move that out`) });
        assert.equal(Deno.readTextFileSync(join(small.app, path)), "mine");
        Deno.removeSync(join(small.app, named), { recursive: true });
      });
    }
    await t.step(`${target}: one that is saved during the download`, async () => {
      const save = () => writeFiles(small.app, { [paths[1]]: "mine" });
      await assert.rejects(updater.install(save), { code: "not-empty" });
      Deno.removeSync(join(small.app, paths[1]));
    });
    await t.step(`${target}: but not a file manager's, nor one that only the old version has`, async () => {
      const folder = dirname(paths[1]);
      small.manifest.appFiles = [`${folder}/old/backend.js`];
      writeFiles(join(small.app, folder), { ".DS_Store": "", "._site.zip": "", "old/backend.js": "" });
      // A custom icon, as it lies on a disk that has no resource forks.
      writeFiles(small.app, { "Icon\r": "", "._Icon\r": "" });
      await install(updater);
      assert.deepEqual(fingerprint(small.app), fingerprint(small.next));
    });
  }
});

Deno.test("with --network none, the updater follows no redirect to another host", async () => {
  await using small = await smallApp({ sealed: true });
  await using other = startHost(small.folder.at("host"));
  const nameOf = (request) => request.url.split("/").at(-1);
  small.host.answer = (request) => rangeOf(request) && redirectTo(other.url + nameOf(request));
  await assert.rejects(install(small.updater()), { code: "denied", message: /reaches only/ });
  assert.equal(other.requests, 0);
  small.host.answer = (request) => request.url.includes("/v1/") ? undefined : redirectTo(`/v1/${nameOf(request)}`);
  assert.equal((await install(small.updater())).version, "1.1.0");
});

Deno.test("on a Mac, with stand-ins for its tools", async (t) => {
  function tools({ system, teams = ["not set", "not set"] }) {
    const calls = [];
    function runTool(path, ...args) {
      const name = path.split("/").at(-1);
      const isNext = args.at(-1).includes(".update/");
      if (name === "sw_vers") return system;
      if (name === "codesign") return `Identifier=x\nTeamIdentifier=${teams[Number(isNext)]}`;
      calls.push([name, ...args.slice(0, -1), isNext ? "next" : "current"].join(" "));
      return args[0] === "-p" ? "62 70" : "";
    }
    return { runTool, calls };
  }
  /** Notes where each rename leads. `refuses` is asked about each. */
  function watchRenames(refuses = () => false) {
    const { renameSync } = Deno;
    const targets = [];
    Deno.renameSync = (from, to) => {
      if (refuses(from, to)) throw Object.assign(new Error("Operation not permitted"), { code: "EPERM" });
      targets.push(to);
      renameSync(from, to);
    };
    return { targets, [Symbol.dispose]: () => Deno.renameSync = renameSync };
  }
  const firstDeveloperId = { system: "26.0", teams: ["not set", "A"] };
  const cases = [
    [{ system: "14.4" }, { isScanned: true, isSwapped: true }],
    [{ system: "14.3.1" }, { isScanned: false, isSwapped: true }],
    [{ system: "26.0", teams: ["A", "A"] }, { isScanned: true, isSwapped: true }],
    [{ system: "26.0", teams: ["A", "not set"] }, { isScanned: true, isSwapped: true }],
    [firstDeveloperId, { isScanned: false, isSwapped: false }],
    [{ system: "13.0", teams: ["A", "B"] }, { isScanned: false, isSwapped: false }],
    [{ system: "12.7", teams: ["A", "B"] }, { isScanned: false, isSwapped: true }],
  ];
  for (const [mac, { isScanned, isSwapped }] of cases) {
    await t.step(`quarantine, tags, Gatekeeper's scan and the swap: ${JSON.stringify(mac)}`, async () => {
      await using small = await smallApp({ target: "macos-arm64" });
      const { runTool, calls } = tools(mac);
      const { uid, gid } = Deno.statSync(small.app);
      const before = fingerprint(small.app);
      using renames = watchRenames();
      await install(small.updater({ runTool }));
      assert.equal(renames.targets.includes(small.app), !isSwapped);
      assert.deepEqual(fingerprint(small.app), fingerprint(small.next));
      assert.deepEqual(fingerprint(small.folder.at("apps/.com.example.notes.update/Notes")), before);
      assert.deepEqual(calls, [
        "xattr -d -r com.apple.quarantine next",
        "xattr -p -x com.apple.metadata:_kMDItemUserTags current",
        "xattr -w -x com.apple.metadata:_kMDItemUserTags 62 70 next",
        `chown -R ${uid}:${gid} next`,
        ...isScanned ? ["gktool scan next"] : [],
      ]);
    });
  }
  await t.step("if macOS refuses either rename, the old app is in its place", async () => {
    await using small = await smallApp({ target: "macos-arm64" });
    const before = fingerprint(small.app);
    for (const refuses of [(from) => from === small.app, (_, to) => to === small.app]) {
      using _ = watchRenames(refuses);
      const refusal = { code: "read-only", message: /App Management/ };
      await assert.rejects(install(small.updater(tools(firstDeveloperId))), refusal);
      assert.deepEqual([fingerprint(small.app), namesIn(dirname(small.app))], [before, ["Notes"]]);
    }
  });
  await t.step("a translocated app asks to be moved, and an old macOS gets no app that it cannot run", async () => {
    await using small = await smallApp({ target: "macos-arm64", place: "AppTranslocation/1234/d" });
    const message = /temporary copy.*drag it to the Applications folder/;
    await assert.rejects(install(small.updater(tools({ system: "15.0" }))), { code: "read-only", message });
    await assert.rejects(small.updater(tools({ system: "11.7" })).check(), { message: /needs macOS 12\.0/ });
  });
});

Deno.test("format 1 stays as it was first written", async (t) => {
  const frozen = join(PROJECT, "tests/data/update-format-1");
  const feed = "com.example.notes-linux-x64.update.json";
  const manifest = JSON.parse(Deno.readTextFileSync(join(frozen, "app.json")));
  const nextManifest = { ...manifest, version: "1.1.0" };
  // It compresses to little, and still is cut in several places.
  const program = new Uint8Array(400_000);
  for (let at = 0; at < program.length; at += 50_000) program.set(noise(`${at}`, 6000), at);
  using folder = tempFolder({
    "Notes/notes": "old",
    "Notes/resources/app.json": manifest,
    "next/notes": program,
    "next/resources/app.json": nextManifest,
    "written/.keep": "",
  });

  await t.step("today's updater installs it", async () => {
    await using host = startHost(frozen);
    cpSync(folder.at("Notes"), folder.at("copy"), { recursive: true });
    await install(new Updater(folder.at("copy"), { ...manifest, updates: { ...manifest.updates, url: host.url } }));
    assert.deepEqual(Deno.readFileSync(folder.at("copy/notes")), program);
  });
  await t.step("today's build writes the same names, fields and pieces", async () => {
    const signing = { key: await newKey(folder.at("key")), notes: "" };
    await writeUpdateFiles(
      listedApp(folder.at("next"), nextManifest),
      signing,
      folder.at("written"),
      recordingReporter(),
    );
    // Another zlib may pack a piece differently, which changes the index's hash and nothing else.
    const [now, then] = [folder.at("written"), frozen].map((place) => {
      const release = releaseIn(join(place, feed));
      return { ...release, indexHash: "", first: Deno.readFileSync(join(place, release.data)).slice(0, 63) };
    });
    for (const field of Object.keys(then)) assert.deepEqual(now[field], then[field], field);
  });
  await t.step("a field that a later release adds is ignored", async () => {
    await using small = await smallApp();
    const later = JSON.parse(await signedFeed({ ...releaseIn(small.feed), channel: "beta" }, small.key));
    Deno.writeTextFileSync(small.feed, JSON.stringify({ ...later, mirrors: [] }));
    assert.equal((await install(small.updater())).version, "1.1.0");
  });
});
