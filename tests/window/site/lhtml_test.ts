import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { backendProcesses } from "../../support/backends.ts";
import { fixture, writeFiles } from "../../support/files.ts";
import { eventually, output } from "../../support/process.ts";
import { DRIVER_HOST, runningApp } from "../../support/real_app.ts";

/** The test's driver needs its one host. Only at the scheme does a sandboxed frame reach a back end. */
const FLAGS = ["--origin", "scheme", "--allow-host", DRIVER_HOST];

/** Lets a test run functions in a document, by way of the app's page. */
const PROBE = `<script>addEventListener("message", async ({ data: { source, args }, ports: [port] }) => {
  try { port.postMessage({ result: await (0, eval)("(" + source + ")")(...args) }); }
  catch (error) { port.postMessage({ error: error.message }); }
});
failureOf = (promise) => promise.then(() => "no error", (error) => typeof error.code === "string" ? error.code : error.name);
addEventListener("load", () => setInterval(() => parent.postMessage(location.pathname.split("/").pop(), "*"), 20));</script>`;

const FORM = {
  "index.html": `<!doctype html><html lang="nl"><link rel="stylesheet" href="css/één.css">${PROBE}
    <script type="module" src="main.js"></script><h1>Order</h1>
    <p><input id="who" autofocus> <input id="secret" type="password"> <textarea id="remarks"></textarea>
    <p><input id="gift" type="checkbox" checked> <input type="radio" name="size" checked><input id="large" type="radio" name="size">
    <select id="colour"><option selected>Red<option>Blue</select> <a id="next" href="two.html">Next</a>
    <p><img id="logo" src="/documents/../icon.svg"><img id="own" src="logo.svg" width="40"><video id="film" src="dive.mp4" width="200"></video>`,
  "two.html": `<!doctype html>${PROBE}<a id="back" href="index.html">Back</a>`,
  "css/één.css": "h1 { color: rgb(0, 128, 0) }",
  "main.js": 'self.fetched = await (await fetch("data/a.txt")).text();',
  "data/a.txt": "Één",
  "logo.svg": Deno.readFileSync(fixture("lhtml/icon.svg")),
  "dive.mp4": Deno.readFileSync(fixture("fractals/media/dive.mp4")),
};

function zip(folder, name, files, flags = []) {
  writeFiles(folder.at(`${name}.files`), files);
  output("zip", ["-qry", ...flags, folder.at(name), "."], { cwd: folder.at(`${name}.files`) });
}

/** Runs functions in the document of a window. `isAt` waits until a page has loaded there. */
function documentIn(window) {
  async function evaluate(code, ...args) {
    const { result, error } = await window.evaluate(
      (source, args) => {
        const { port1, port2 } = new MessageChannel();
        frames[0].postMessage({ source, args }, "*", [port2]);
        return new Promise((resolve) => port1.onmessage = ({ data }) => resolve(data));
      },
      String(code),
      args,
    );
    if (error) throw new Error(`In the document: ${error}`);
    return result;
  }
  return {
    evaluate,
    shows: (code, expected) => eventually(async () => assert.deepEqual(await evaluate(code), expected)),
    isAt: (name) =>
      window.evaluate((name) => new Promise((resolve) => onmessage = ({ data }) => data === name && resolve()), name),
  };
}

Deno.test("the LHTML example", async (t) => {
  const prepare = ({ folder }) => {
    zip(folder, "Order.lhtml", FORM);
    zip(folder, "Other.lhtml", { "index.html": PROBE, "private.txt": "Private" });
  };
  await using app = await runningApp("lhtml", FLAGS, { args: ["Order.lhtml"], prepare });
  const page = documentIn(app.inWindow(1));
  const saved = (name, path) => output("unzip", ["-p", app.folder.at(name), path]);
  const fields = () => [who.value, secret.value, remarks.value, gift.checked, large.checked, colour.value];
  const entered = ["Ada", "", "\n</textarea> & é", false, true, "Blue"];
  const relaunch = async (name) => {
    await app.launch([app.folder.at(name)]);
    await page.isAt("index.html");
  };

  await t.step("a document gets its styles, modules, images, data and video", async () => {
    await page.isAt("index.html");
    await page.shows(
      () => [
        getComputedStyle(document.querySelector("h1")).color,
        self.fetched,
        own.naturalWidth > 0,
        film.videoWidth > 0,
      ],
      ["rgb(0, 128, 0)", "Één", true, true],
    );
    assert.deepEqual(await page.evaluate(() => [document.compatMode, document.documentElement.lang]), [
      "CSS1Compat",
      "nl",
    ]);
  });

  await t.step("forms are saved, across pages and from the question about unsaved work", async () => {
    await app.clickIn("Order.lhtml");
    await page.evaluate(() => who.focus());
    app.type("Ada\tpassword");
    await page.shows(() => secret.value, "password");
    await app.desktop.window("*Order.lhtml");
    await page.evaluate((text) => {
      remarks.value = text;
      colour.value = "Blue";
      gift.click();
      large.click();
      setTimeout(() => next.click());
    }, entered[2]);
    await page.isAt("two.html");
    await page.evaluate(() => void setTimeout(() => back.click()));
    await page.isAt("index.html");
    assert.deepEqual(await page.evaluate(fields), entered);
    await page.shows(() => film.videoWidth > 0, true);
    app.key("ctrl+w");
    await app.dialog("lhtml-question");
    app.key("Return");
    assert.equal((await app.process.exited()).code, 0);
    assert.doesNotMatch(saved("Order.lhtml", "index.html"), /LHTML|blob:|value="password"/);
    await relaunch("Order.lhtml");
    assert.deepEqual(await page.evaluate(fields), entered);
  });

  await t.step("LHTML.fs works on the document's own files", async () => {
    const results = await page.evaluate(async () => {
      const { listdir, readFile, remove, writeFile } = LHTML.fs;
      await writeFile("/data/new/b.bin", new Uint8Array([0, 255]));
      await remove("css");
      return [
        await listdir("data"),
        (await listdir({ recursive: false })).map(({ path }) => path),
        await readFile("data/a.txt"),
        await readFile("data/new/b.bin", "base64"),
        [...await readFile("data/new/b.bin", { encoding: null })],
        await failureOf(readFile("css/één.css")),
        await failureOf(readFile("../Other.lhtml")),
        await failureOf(writeFile("data/../../x", "")),
        await failureOf(writeFile("data", "")),
        await failureOf(writeFile("index.html/x", "")),
      ];
    });
    assert.deepEqual(results, [
      [
        { name: "a.txt", path: "data/a.txt", dir: "data", size: 5 },
        { name: "new", path: "data/new", dir: "data", size: 0, isdir: true },
        { name: "b.bin", path: "data/new/b.bin", dir: "data/new", size: 2 },
      ],
      ["data", "dive.mp4", "index.html", "logo.svg", "main.js", "two.html"],
      ...["Één", "AP8=", [0, 255], "ENOENT", "EACCES", "EACCES", "EISDIR", "ENOTDIR"],
    ]);
  });

  await t.step("a saver, Save, Save As and the events", async () => {
    await page.evaluate(() => {
      self.heard = [];
      for (const name of ["saved", "save-failed"]) LHTML.on(name, () => heard.push(name));
      LHTML.saving.registerSaver(() => ({ ...LHTML.saving.defaultSaver(), "count.txt": String(heard.length) }));
      return LHTML.saving.setDocumentEdited(true);
    });
    await app.desktop.window("*Order.lhtml");
    await app.clickIn("*Order.lhtml");
    app.key("ctrl+s");
    await page.shows(() => heard, ["saved"]);
    await app.hasWindows("Order.lhtml");
    app.key("ctrl+shift+s");
    await app.choose(app.folder.at("Copy.lhtml"));
    await page.shows(() => heard, ["saved", "saved"]);
    await app.hasWindows("Copy.lhtml");
    await page.evaluate(() => LHTML.saving.save());
    assert.deepEqual([saved("Order.lhtml", "count.txt"), saved("Copy.lhtml", "count.txt")], ["0", "2"]);
  });

  await t.step("a saver that fails, or another program's change, leaves the file alone", async () => {
    await page.evaluate(() => {
      LHTML.saving.onBeforeSave = () => Promise.reject(new Error("Fill in a name first."));
      self.outcome = failureOf(LHTML.saving.save());
    });
    await app.answer("Return");
    assert.deepEqual(await page.evaluate(async () => [await outcome, heard.pop()]), ["Error", "save-failed"]);
    Deno.copyFileSync(app.folder.at("Other.lhtml"), app.folder.at("Copy.lhtml"));
    await page.evaluate(() => {
      LHTML.saving.onBeforeSave = () => {};
      self.outcome = failureOf(LHTML.saving.save());
    });
    await app.answer("Escape");
    assert.equal(await page.evaluate(() => outcome), "Error");
    assert.equal(saved("Copy.lhtml", "private.txt"), "Private");
  });

  await t.step("exportFile, a download, and a link out after the user's word", async () => {
    await page.evaluate(() => {
      document.body.insertAdjacentHTML(
        "beforeend",
        '<button id="cover" style="position: fixed; inset: 0">Export</button>',
      );
      cover.onclick = () => self.outcome = LHTML.saving.exportFile("Order.csv", "a,b");
    });
    await app.clickIn("Copy.lhtml");
    await app.choose(`${app.folder.path}/`);
    assert.deepEqual(await page.evaluate(() => outcome), { filename: "Order.csv" });
    assert.equal(Deno.readTextFileSync(app.folder.at("Order.csv")), "a,b");
    await page.evaluate(() => {
      const link = document.body.appendChild(document.createElement("a"));
      Object.assign(link, { href: URL.createObjectURL(new Blob(["c,d"])), download: "More.csv" }).click();
    });
    await app.choose(`${app.folder.path}/`);
    await eventually(() => assert.equal(Deno.readTextFileSync(app.folder.at("More.csv")), "c,d"));
    await page.evaluate(() => {
      cover.remove();
      Object.assign(next, { href: "mailto:ada@example.com" }).click();
    });
    await app.answer("Return");
    await eventually(() => assert.deepEqual(app.desktop.opened(), ["mailto:ada@example.com"]));
  });

  await t.step("suggestSize keeps within bounds, and disableFormSaving leaves fields out", async () => {
    await page.shows(() => LHTML.suggestSize(1, 1), { width: 320, height: 240 });
    await page.shows(() => LHTML.suggestSize(700, 500), { width: 700, height: 500 });
    await page.evaluate(() => LHTML.saving.disableFormSaving());
    const html = await page.evaluate(() => {
      who.value = "Grace";
      return LHTML.saving.defaultSaver()["index.html"];
    });
    assert.match(html, /value="Ada"/);
  });

  await t.step("a document gets no network, no bridge and no other document", async () => {
    await app.open("Other.lhtml");
    await documentIn(app.inWindow(2)).isAt("index.html");
    const other = await app.inWindow(2).evaluate(() =>
      new URL("private.txt", document.querySelector("iframe").src).href
    );
    const requests = [];
    await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
      requests.push(request.url);
      return new Response("", { headers: { "Access-Control-Allow-Origin": "*" } });
    });
    const outside = `http://127.0.0.1:${server.addr.port}/`;
    const urls = [outside, other, "/main.js", await app.inWindow(1).evaluate(() => HTMLtoApp.launchItems[0].url)];
    const results = await page.evaluate(async (urls) => {
      const attempt = (code) => failureOf((async () => await code())());
      const found = [typeof HTMLtoApp, typeof RTCPeerConnection, logo.naturalWidth, open(urls[0])];
      found.push(await attempt(() => top.HTMLtoApp), await attempt(() => localStorage));
      for (const url of urls) found.push(await attempt(() => fetch(url, { mode: "no-cors" })));
      return found;
    }, urls);
    assert.deepEqual(results, [
      "undefined",
      "undefined",
      0,
      null,
      "SecurityError",
      "SecurityError",
      ...urls.map(() => "TypeError"),
    ]);
    const countViolations = () => {
      self.violations = 0;
      document.addEventListener(
        "securitypolicyviolation",
        (event) => violations += event.effectiveDirective === "frame-src",
      );
    };
    await page.evaluate(countViolations);
    await app.inWindow(1).evaluate(countViolations);
    for (const [index, src] of [outside, other, "data:text/html,x"].entries()) {
      await page.evaluate((src) => document.body.append(Object.assign(document.createElement("iframe"), { src })), src);
      await page.shows(() => violations, index + 1);
      await page.evaluate((src) => void (location.href = src), src);
      await app.inWindow(1).shows(() => violations, index + 1);
    }
    assert.equal(await page.evaluate(() => who.value), "Grace");
    assert.deepEqual(requests, []);
    // None of that has cost the next document its files.
    await app.open("Order.lhtml");
    await documentIn(app.inWindow(3)).isAt("index.html");
  });

  await t.step("a bad file gets a message", async () => {
    const { folder } = app;
    const edited = (name, files, edit) => {
      zip(folder, name, { "index.html": "Whole page", ...files }, ["-0"]);
      Deno.writeFileSync(
        folder.at(name),
        Buffer.from(edit(Buffer.from(Deno.readFileSync(folder.at(name))).toString("latin1")), "latin1"),
      );
    };
    edited("cut.lhtml", {}, (text) => text.slice(0, -30));
    edited("flipped.lhtml", {}, (text) => text.replace("Whole", "Whale"));
    edited("up.lhtml", { "xx_a": "" }, (text) => text.replaceAll("xx_a", "../a"));
    edited("absolute.lhtml", { "_tmp_a": "" }, (text) => text.replaceAll("_tmp_a", "/tmp/a"));
    zip(folder, "link.lhtml", { "index.html": { link: "../Other.lhtml" } });
    zip(folder, "wrapped.lhtml", { "site/index.html": "" });
    zip(folder, "bomb.lhtml", { "index.html": new Uint8Array(101 * 2 ** 20) }, ["-1"]);
    writeFiles(folder.path, { "large.lhtml": "" });
    Deno.truncateSync(folder.at("large.lhtml"), 101 * 2 ** 20);
    const cases = [
      ["cut", /is damaged, or is not a zip file/],
      ["flipped", /is damaged.*checksum for index.html/],
      ["up", /“..\/a” leads out of the document/],
      ["absolute", /“\/tmp\/a” leads out of the document/],
      ["link", /symbolic link/],
      ["wrapped", /no index.html at its top/],
      ["large", /has 101 MB.*at most 100 MB/],
      ["bomb", /unpacks to 101 MB.*at most 100 MB/],
    ];
    await app.open("cut.lhtml");
    await app.inWindow(4).shows(() => !notice.hidden && /damaged/.test(explanation.textContent), true);
    app.desktop.screenshot("lhtml-refused");
    // One window for all the cases, since each takes a while to open.
    await app.open(".");
    await app.inWindow(5).shows(() => !notice.hidden && /It is a folder/.test(explanation.textContent), true);
    for (const [name, message] of cases) {
      const refusal = await app.inWindow(5).evaluate(async (name) => {
        const file = await HTMLtoApp.fs.stat(HTMLtoApp.launchItems[0], name);
        return await HTMLtoApp.backend.open(file, origin).catch((error) => error.message);
      }, `${name}.lhtml`);
      assert.match(refusal, message);
    }
  });

  await t.step("a kill during a save leaves the old file or the new", async () => {
    const order = documentIn(app.inWindow(3));
    using watcher = Deno.watchFs(app.folder.path, { recursive: false });
    await order.evaluate(async () => {
      const noise = new Blob(Array.from({ length: 64 }, () => crypto.getRandomValues(new Uint8Array(2 ** 16))));
      await LHTML.fs.writeFile("noise.bin", noise);
      setTimeout(LHTML.saving.save);
    });
    for await (const { kind } of watcher) {
      if (kind === "create" || kind === "modify") break;
    }
    Deno.kill(app.process.pid, "SIGKILL");
    await app.process.exited();
    assert.match(output("unzip", ["-t", app.folder.at("Order.lhtml")]), /No errors detected/);
    assert.match(saved("Order.lhtml", "index.html"), /value="Ada"/);
  });
});

Deno.test("the LHTML example loses no text", async (t) => {
  const files = {
    "index.html": `${PROBE}<input id="who"><a id="next" href="two.html">Next</a>`,
    "two.html": `${PROBE}<a id="back" href="index.html">Back</a>`,
    "old/gone.txt": "Gone",
    "kept.txt": "Kept",
  };
  const prepare = ({ folder }) => zip(folder, "Order.lhtml", files);
  await using app = await runningApp("lhtml", FLAGS, { args: ["Order.lhtml"], prepare });
  const page = documentIn(app.inWindow(1));
  const saved = (path) => output("unzip", ["-p", app.folder.at("Order.lhtml"), path]);
  const save = () => page.evaluate(() => LHTML.saving.save());
  await page.isAt("index.html");
  await app.clickIn("Order.lhtml");

  async function type(text) {
    await page.evaluate(() => who.select() ?? who.focus());
    app.type(text);
    await page.shows(() => who.value, text);
  }

  async function follow(link, name) {
    await page.evaluate((link) => void setTimeout(() => self[link].click()), link);
    await page.isAt(name);
  }

  async function killBackend() {
    const [pid] = backendProcesses(app.process.pid);
    Deno.kill(Number(pid), "SIGKILL");
    await eventually(() => assert(!backendProcesses(app.process.pid).includes(pid)));
  }

  const SAVERS = {
    blob: () => LHTML.saving.registerSaver(() => ({ "who.txt": new Blob([who.value]) })),
    awaiting: () =>
      LHTML.saving.registerSaver(async () => {
        await LHTML.fs.readFile("kept.txt");
        await new Promise((resolve) => setTimeout(resolve, 200));
        return { "who.txt": who.value };
      }),
  };
  for (const [name, register] of Object.entries(SAVERS)) {
    await t.step(`a link waits for the ${name} saver`, async () => {
      await page.evaluate(register);
      await type(name);
      await follow("next", "two.html");
      await save();
      await follow("back", "index.html");
      assert.equal(saved("who.txt"), name);
    });
  }

  // No answer is awaited, since a question would hold it up.
  const leaveByScript = () =>
    app.begin(() =>
      frames[0].postMessage({ source: '() => location.href = "two.html"', args: [] }, "*", [new MessageChannel().port1])
    );
  await t.step("a script's navigation keeps a Blob, and asks while a saver is under way", async () => {
    await page.evaluate(SAVERS.blob);
    await type("script");
    await leaveByScript();
    await page.isAt("two.html");
    await save();
    await follow("back", "index.html");
    assert.equal(saved("who.txt"), "script");

    await page.evaluate(SAVERS.awaiting);
    await type("stayed");
    await leaveByScript();
    await app.dialog("lhtml-leave");
    await app.answer("Escape");
    await save();
    assert.equal(saved("who.txt"), "stayed");
  });

  await t.step("Back keeps what was typed", async () => {
    await follow("next", "two.html");
    await follow("back", "index.html");
    await page.evaluate(() => LHTML.saving.registerSaver(() => ({ "back.txt": new Blob([who.value]) })));
    await type("before back");
    await page.evaluate(() => void setTimeout(() => history.back()));
    await page.isAt("two.html");
    await save();
    await follow("back", "index.html");
    assert.equal(saved("back.txt"), "before back");
  });

  await t.step("when the back end ends, Save still has the text and each earlier change", async () => {
    await page.evaluate(async () => {
      LHTML.saving.registerSaver(LHTML.saving.defaultSaver);
      await LHTML.fs.remove("old");
      await LHTML.fs.writeFile("/old", "A file now");
    });
    await type("rescued");
    await killBackend();
    await save();
    assert.match(saved("index.html"), /value="rescued"/);
    assert.deepEqual([saved("old"), saved("kept.txt"), saved("who.txt")], ["A file now", "Kept", "stayed"]);
    await killBackend();
    await follow("next", "two.html");
  });

  await t.step("the memory that a save needs follows the size, and not the number of files", async () => {
    const names = Array.from({ length: 3000 }, (_, index) => `many/${index}.txt`);
    // Half of them are large enough to be compressed.
    const contents = names.map((name, index) => [name, name.repeat(index % 2 ? 1 : 100)]);
    zip(app.folder, "Many.lhtml", { ...files, ...Object.fromEntries(contents) });
    await app.open("Many.lhtml");
    const many = documentIn(app.inWindow(2));
    await many.isAt("index.html");
    const status = `/proc/${backendProcesses(app.process.pid)[0]}/status`;
    const peakMegabytes = () => /VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(status))[1] / 1024;
    const before = peakMegabytes();
    await many.evaluate(() => LHTML.saving.save());
    const growth = peakMegabytes() - before;
    assert(growth < 200, `the save took ${growth} MB`);
    assert.equal(output("unzip", ["-p", app.folder.at("Many.lhtml"), names.at(-1)]), names.at(-1));
  });
});
