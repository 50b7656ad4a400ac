import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { writeAll } from "../../../common/system/file_io.ts";
import { fixture, namesIn, writeFiles } from "../../support/files.ts";
import { eventually, output } from "../../support/process.ts";
import { page, runningApp } from "../../support/real_app.ts";

const PHOTO = Deno.readFileSync(fixture("../docs/images/fractals.jpg"));
const files = {
  "Docs/note 10.txt": "ten",
  "Docs/Note 2.txt": "two",
  "Docs/ábc #?%.txt": "0123456789",
  "Docs/sub/photo.jpg": PHOTO,
  "single.txt": Buffer.from("\uFEFFa\r\nb", "utf16le"),
  "link.txt": { link: "single.txt" },
};
const SHORT_NAMES = "<script>fs = HTMLtoApp.fs; [folder, file] = HTMLtoApp.launchItems</script>";

Deno.test("an editor's file bridge", async (t) => {
  await using app = await runningApp({ "index.html": page("", SHORT_NAMES) }, ["--role", "editor"], {
    files,
    args: ["Docs", "link.txt"],
  });
  const { at } = app.folder;
  const text = (path) => Deno.readTextFileSync(at(path));

  await t.step("lists in Finder's order, and takes items, entries and ids", async () => {
    const { listing, results } = await app.evaluate(async () => {
      const listing = await fs.list(folder.id);
      const sub = listing.entries.at(-1);
      const stats = await Promise.all([
        fs.stat(sub, "photo.jpg"),
        fs.stat(folder, "./sub//photo.jpg"),
        fs.stat(sub, "../Note 2.txt"),
        fs.stat(sub, null),
      ]);
      const fetched = await Promise.all(
        [folder.listingURL, folder.baseURL].map(async (url) => await (await fetch(url)).text()),
      );
      return {
        listing,
        results: [
          stats.map(({ relativePath }) => relativePath),
          fetched.every((json) => json === JSON.stringify(listing)),
        ],
      };
    });
    assert.deepEqual(listing.entries.map(({ name }) => name), ["ábc #?%.txt", "Note 2.txt", "note 10.txt", "sub"]);
    assert.deepEqual(listing.entries[1], {
      itemId: listing.itemId,
      name: "Note 2.txt",
      path: at("Docs/Note 2.txt"),
      relativePath: "Note 2.txt",
      isDirectory: false,
      kind: "file",
      url: `${listing.baseURL}Note%202.txt`,
      size: 3,
      modified: Deno.statSync(at("Docs/Note 2.txt")).mtime.toISOString(),
    });
    assert.deepEqual(results, [["sub/photo.jpg", "sub/photo.jpg", "Note 2.txt", "sub"], true]);
  });

  await t.step("an item's URL gives ranges, and its image taints no canvas", async () => {
    assert.deepEqual(
      await app.evaluate(async () => {
        const response = await fetch((await fs.list(folder)).entries[0].url, { headers: { Range: "bytes=2-4" } });
        const image = Object.assign(new Image(), { src: `${folder.baseURL}sub/photo.jpg` });
        const context = document.createElement("canvas").getContext("2d");
        await image.decode();
        context.drawImage(image, 0, 0);
        return [
          response.status,
          await response.text(),
          context.getImageData(0, 0, 1, 1).data[3],
          (await fetch(`${folder.baseURL}none`)).status,
        ];
      }),
      [206, "234", 255, 404],
    );
  });

  await t.step("text goes back in its own encoding, through an opened link, with its mode", async () => {
    Deno.chmodSync(at("single.txt"), 0o640);
    const read = await app.evaluate(async () => {
      const { text, encoding } = await fs.readText(file);
      await fs.writeText(file, `${text}é`, "", { encoding });
      return [text, encoding, await codeOf(fs.writeText(file, "读", null, { encoding: "windows-1252" }))];
    });
    assert.deepEqual(read, ["a\r\nb", "utf-16le-bom", "encoding"]);
    assert.deepEqual(Buffer.from(Deno.readFileSync(at("single.txt"))), Buffer.from("\uFEFFa\r\nbé", "utf16le"));
    assert.deepEqual([Deno.lstatSync(at("link.txt")).isSymlink, Deno.statSync(at("single.txt")).mode & 0o777], [
      true,
      0o640,
    ]);
  });

  await t.step("a code page is detected or named, and a stray byte survives the page", async () => {
    const stray = Uint8Array.fromHex("d0bcd0b8d18020ff");
    const read = await app.evaluate(async () => {
      await fs.writeText(folder, "Привет, мир", "text.txt", { encoding: "windows-1251" });
      const detected = await fs.readText(folder, "text.txt");
      const named = await fs.readText(folder, "text.txt", { encoding: "latin1" });
      await fs.writeData(folder, "0LzQuNGAIP8=", "text.txt");
      const { text, encoding } = await fs.readText(folder, "text.txt");
      const field = Object.assign(document.createElement("textarea"), { value: text });
      await fs.writeText(folder, field.value, "text.txt", { encoding });
      const { bytes } = await fs.readBytes(folder, "text.txt");
      await fs.remove(folder, "text.txt");
      return [detected.text, named.text, encoding, [...bytes]];
    });
    assert.deepEqual(read, ["Привет, мир", "Ïðèâåò, ìèð", "utf-8-raw", [...stray]]);
  });

  await t.step("a double-byte code page is written and detected", async () => {
    const read = await app.evaluate(async () => {
      await fs.writeText(folder, "こんにちは、世界", "text.txt", { encoding: "shift_jis" });
      const { text, encoding } = await fs.readText(folder, "text.txt");
      const { bytes } = await fs.readBytes(folder, "text.txt");
      await fs.remove(folder, "text.txt");
      return [text, encoding, [...bytes.subarray(0, 2)]];
    });
    assert.deepEqual(read, ["こんにちは、世界", "shift_jis", [0x82, 0xB1]]);
  });

  await t.step("calls without await take effect in order", async () => {
    const last = await app.evaluate(async () => {
      fs.createDirectory(folder, "a/b", { createIntermediates: true });
      fs.writeText(folder, "x".repeat(5e6), "a/b/c.txt");
      fs.writeData(folder, btoa("\0\xFF"), "a/b/c.txt", { atomic: false });
      fs.move(folder, "a/b/c.txt", "d/e.bin", { createIntermediates: true });
      fs.remove(folder, "a", { recursive: true });
      const { data, base64, mimeType, size } = await fs.readData(folder, "d/e.bin");
      return [data, base64, mimeType, size];
    });
    assert.deepEqual([last, namesIn(at("Docs/d")), namesIn(at("Docs")).includes("a")], [
      ["AP8=", "AP8=", "application/octet-stream", 2],
      ["e.bin"],
      false,
    ]);
  });

  await t.step("long text and bytes cross in parts, whole", async () => {
    assert.deepEqual(
      await app.evaluate(async () => {
        const text = `a${"😀".repeat(2e6)}`;
        const bytes = Uint8Array.from({ length: 5e6 + 1 }, (_, index) => index % 251);
        await Promise.all([
          fs.writeText(folder, text, "d/long.txt"),
          fs.writeBytes(folder, bytes.subarray(1), "d/long.bin"),
        ]);
        const read = await fs.readBytes(folder, "d/long.bin");
        const { base64 } = await fs.readData(folder, "d/long.bin");
        await fs.writeData(folder, base64, "d/copy.bin");
        return [
          (await fs.readText(folder, "d/long.txt")).text === text,
          read.bytes.length,
          read.bytes.every((byte, index) => byte === bytes[index + 1]),
        ];
      }),
      [true, 5e6, true],
    );
    assert(Buffer.from(Deno.readFileSync(at("Docs/d/copy.bin"))).equals(Deno.readFileSync(at("Docs/d/long.bin"))));
  });

  await t.step("each failure has its code, and changes nothing", async () => {
    output("mkfifo", [at("Docs/d/pipe")]);
    Deno.writeTextFileSync(at("Docs/d/huge"), "");
    Deno.truncateSync(at("Docs/d/huge"), 2 ** 31);
    Deno.chmodSync(at("Docs/Note 2.txt"), 0o444);
    const wrong = await app.evaluate(async () => {
      const cases = {
        "not-found": [
          fs.stat(folder, "none"),
          fs.writeText(folder, "", "none/a"),
          fs.remove(folder, "none"),
          fs.move(folder, "none", "b"),
          fs.move(folder, "d", "none/d"),
        ],
        "exists": [
          fs.createDirectory(folder, "sub"),
          fs.move(folder, "note 10.txt", "d/e.bin"),
          fs.move(folder, "note 10.txt", "sub", { overwrite: true }),
        ],
        "not-empty": [fs.remove(folder, "sub"), fs.move(folder, "d", "sub", { overwrite: true })],
        "read-only": [fs.writeText(folder, "", "Note 2.txt")],
        "denied": [fs.remove(folder, "", { recursive: true }), fs.remove(folder, "sub/..", { recursive: true })],
        "too-large": [fs.readText(folder, "d/huge"), fs.readBytes(folder, "d/huge")],
        "invalid-argument": [
          fs.stat(),
          fs.stat(folder, 7),
          fs.stat(folder, "a\0"),
          fs.list(file),
          fs.readText(folder),
          fs.readText(folder, "d/pipe"),
          fs.writeText(folder, "", "d/pipe"),
          fs.writeText(folder, "a"),
          fs.writeText(file, undefined),
          fs.writeData(file, "*"),
          fs.writeBytes(file, "a"),
          fs.move(folder, "d", "d/in"),
          fs.writeText(file, "a", "", { encoding: "klingon" }),
          fs.writeText(file, "a", "", { atomic: "no" }),
        ],
      };
      const results = Object.entries(cases).flatMap(([code, calls]) =>
        calls.map(async (call, index) => [code, index, await codeOf(call)])
      );
      return (await Promise.all(results)).filter(([expected, , actual]) => actual !== expected);
    });
    assert.deepEqual([wrong, text("Docs/Note 2.txt"), text("Docs/note 10.txt")], [[], "two", "ten"]);
  });

  await t.step("a watch reports other programs' changes, atomic saves too, and not the app's own", async () => {
    await app.evaluate(async () => {
      self.changes = [];
      const note = (where) => ({ type, relativePath }) => changes.push(`${where} ${type} ${relativePath}`);
      self.stops = [fs.watch(file, note("file")), fs.watch(folder, note("folder"), "sub")];
      await Promise.all(stops.map(({ ready }) => ready));
      await fs.writeText(file, "mine");
      await fs.writeText(folder, "mine", "sub/new/own.txt", { createIntermediates: true });
    });
    const heard = (...expected) => app.shows(() => [...new Set(changes)], expected);
    // Events come in order, so the app's own writes would have been reported before this one.
    writeFiles(app.folder.path, { "Docs/sub/marker.txt": "" });
    await heard("folder changed sub/marker.txt");
    await app.evaluate(() => void (changes.length = 0));
    for (const content of ["theirs", "again"]) {
      writeFiles(app.folder.path, { "single.tmp": content, "Docs/unwatched.txt": content });
      Deno.renameSync(at("single.tmp"), at("single.txt"));
      await heard("file changed ");
      await app.evaluate(() => void (changes.length = 0));
    }
    Deno.removeSync(at("Docs/sub/new/own.txt"));
    await heard("folder removed sub/new/own.txt");
  });

  await t.step("a watch that is stopped hears no more, and the others go on", async () => {
    await app.evaluate(async () => {
      changes.length = 0;
      const stop = fs.watch(folder, () => changes.push("stopped"), "sub/marker.txt");
      await stop.ready;
      stop();
      stops[0]();
      await fs.stat(file);
    });
    Deno.removeSync(at("single.txt"));
    Deno.removeSync(at("Docs/sub/marker.txt"));
    await app.shows(() => [...new Set(changes)], ["folder removed sub/marker.txt"]);
  });

  await t.step("a file that has vanished is reported, and can be saved again", async () => {
    assert.deepEqual(
      await app.evaluate(
        async () => [
          await codeOf(fs.readText(file)),
          (await fetch(file.url)).status,
          (await fs.writeText(file, "back")).size,
        ],
      ),
      ["not-found", 404, 4],
    );
  });

  await t.step("10,000 calls in flight all settle", async () => {
    const settled = await app.evaluate(async () => {
      const calls = Array.from(
        { length: 10_000 },
        (_, index) => codeOf(index % 2 ? fs.stat(folder, index % 4 === 1 ? "sub" : "none") : HTMLtoApp.recent.list()),
      );
      return (await Promise.all(calls)).filter((code) => code === "no error").length;
    });
    assert.equal(settled, 7500);
  });

  await t.step("writes that are under way finish before the app quits", async () => {
    await app.begin(() => void (fs.writeBytes(folder, new Uint8Array(3e7), "last.bin"), HTMLtoApp.quit()));
    assert.equal((await app.process.exited()).code, 0);
    await eventually(() => assert.equal(Deno.statSync(at("Docs/last.bin")).size, 3e7));
    assert.equal(app.log(), "");
  });
});

/** The example's video with 4 GB of padding before its frames, as a sparse file. */
function writeHugeVideo(path) {
  const video = Buffer.from(Deno.readFileSync(fixture("fractals/media/dive.mp4")));
  const padding = 4e9;
  const frames = video.indexOf("mdat") - 4;
  const table = video.indexOf("stco") + 12;
  for (let index = 0; index < video.readUInt32BE(table - 4); index++) {
    video.writeUInt32BE(video.readUInt32BE(table + 4 * index) + padding, table + 4 * index);
  }
  const box = Buffer.from("....free");
  box.writeUInt32BE(padding);
  using file = Deno.createSync(path);
  writeAll(file, Buffer.concat([video.subarray(0, frames), box]));
  file.seekSync(frames + padding, Deno.SeekMode.Start);
  writeAll(file, video.subarray(frames));
}

Deno.test("an opened video of 4 GB plays and seeks", async () => {
  await using app = await runningApp({}, [], {
    args: ["huge.mp4"],
    openGL: true,
    prepare: ({ folder }) => writeHugeVideo(folder.at("huge.mp4")),
  });
  await app.evaluate(async () => {
    self.video = document.body.appendChild(
      Object.assign(document.createElement("video"), { muted: true, src: HTMLtoApp.launchItems[0].url }),
    );
    await video.play();
    video.currentTime = 2;
  });
  await app.shows(() => [video.videoWidth > 0, video.seeking, video.currentTime > 2], [true, false, true]);
});
