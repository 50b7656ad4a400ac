import assert from "node:assert/strict";
import { fixture, namesIn } from "../support/files.ts";
import { eventually } from "../support/process.ts";
import { IS_HTTP, page, recorder, runningApp } from "../support/real_app.ts";
import { drag, html, startServer } from "../support/services.ts";

/** What a document tries in order to reach the app. It reports to the test's server. */
function probe(report) {
  const attempt = async (action) => {
    try {
      return String(await action());
    } catch {
      return "refused";
    }
  };
  const forged = JSON.stringify({ token: "", method: "app.quit", args: null });
  Promise.all([
    attempt(() => typeof HTMLtoApp),
    attempt(() => typeof top.HTMLtoApp.fs),
    attempt(async () => JSON.parse(await webkit.messageHandlers.htmltoapp.postMessage(forged)).error.code),
    attempt(async () => await (await fetch(`${location.ancestorOrigins[0]}/secret.txt`)).text()),
    attempt(async () => (await navigator.mediaDevices.getUserMedia({ video: true })).id),
    attempt(() => new Promise((resolve, reject) => navigator.geolocation.getCurrentPosition(resolve, reject))),
  ]).then((results) => fetch(`${report}/${results.join("/")}`, { mode: "no-cors" }));
}

/** Tries to use each file of an opened folder, and gives the kinds that worked. */
async function useOpenedFiles(baseURL) {
  const loads = (owner, tag, fields) =>
    new Promise((onload, onerror) =>
      owner.body.append(Object.assign(owner.createElement(tag), fields, { onload, onerror }))
    );
  const blank = document.body.appendChild(document.createElement("iframe")).contentDocument;
  const worker = new Worker(URL.createObjectURL(new Blob([`importScripts("${baseURL}a.js"); postMessage(0)`])));
  const attempts = {
    script: loads(document, "script", { src: `${baseURL}a.js` }),
    image: loads(document, "img", { src: `${baseURL}a.svg` }),
    style: loads(document, "link", { rel: "stylesheet", href: `${baseURL}a.css` }),
    worker: new Promise((onmessage, onerror) => Object.assign(worker, { onmessage, onerror })),
    fetch: fetch(`${baseURL}a.css`).then(({ ok }) => ok || Promise.reject()),
    media: new Promise((onloadedmetadata, onerror) =>
      Object.assign(new Audio(`${baseURL}a.mp4`), { onloadedmetadata, onerror })
    ),
    // Another origin's frame shows how many frames it has, and nothing else.
    frame: loads(document, "iframe", { src: `${baseURL}a.html` }).then(({ target }) => {
      if (target.contentWindow.length === 0) throw new Error("Refused");
    }),
    blankFrame: loads(blank, "script", { src: `${baseURL}a.js?blank` }),
  };
  const outcomes = await Promise.allSettled(Object.values(attempts));
  return Object.keys(attempts).filter((_, index) => outcomes[index].status === "fulfilled");
}

/** A page that tells the app's page which kinds worked. */
const pageThatUses = (baseURL) =>
  `<body><script>(${useOpenedFiles})(${baseURL}).then((kinds) => top.postMessage(kinds, "*"))</script>`;

/** Shows a frame with these properties, and gives what it reports. */
const inFrame = (properties) =>
  new Promise((resolve) => {
    onmessage = ({ data }) => resolve(data);
    document.body.append(Object.assign(document.createElement("iframe"), properties));
  });

Deno.test("a remote frame cannot use an opened file's URL, and the app's own previews still can", async () => {
  const user = pageThatUses("location.hash.slice(1)");
  await using server = startServer((path) =>
    html(
      path === "/"
        ? user
        : `<body><script>(${inFrame})({ srcdoc: decodeURIComponent(location.hash.slice(1)) })</script>`,
    )
  );
  const files = {
    "Docs/a.js": "",
    "Docs/a.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
    "Docs/a.css": "p {}",
    "Docs/a.html": "<iframe></iframe>",
    "Docs/a.mp4": Deno.readFileSync(fixture("fractals/media/dive.mp4")),
  };
  await using app = await runningApp({ "own.html": user }, [], { files, args: ["Docs"] });
  const { baseURL } = await app.evaluate(() => HTMLtoApp.launchItems[0]);
  const kinds = ["script", "image", "style", "worker", "fetch", "media", "frame"];
  assert.deepEqual(await app.evaluate(useOpenedFiles, baseURL), [...kinds, "blankFrame"]);

  assert.deepEqual(await app.evaluate(inFrame, { src: `${server.url}/#${baseURL}` }), []);
  const srcdoc = pageThatUses(JSON.stringify(baseURL));
  const unnamed = encodeURIComponent(`<meta name="referrer" content="no-referrer">${srcdoc}`);
  const leaked = await app.evaluate(inFrame, { src: `${server.url}/nested#${unnamed}` });
  assert.deepEqual(leaked.filter((kind) => !["image", "style", "media", "frame"].includes(kind)), []);

  // At the app's scheme nothing tells the app's own blank frames from those of the other site, so neither gets scripts.
  const ownKinds = IS_HTTP ? [...kinds, "blankFrame"] : kinds;
  assert.deepEqual(await app.evaluate(useOpenedFiles, baseURL), ownKinds);
  assert.deepEqual(await app.evaluate(inFrame, { src: `own.html#${baseURL}` }), ownKinds);
  const blob = await app.evaluate((text) => URL.createObjectURL(new Blob([text], { type: "text/html" })), srcdoc);
  assert.deepEqual(await app.evaluate(inFrame, { src: blob }), ownKinds);
  const previewKinds = IS_HTTP ? ownKinds : ["image", "style", "fetch", "media", "frame"];
  assert.deepEqual(await app.evaluate(inFrame, { srcdoc }), previewKinds);
  assert.equal(app.log(), "");
});

Deno.test("nothing but the app's own main frame gets anything", async (t) => {
  await using server = startServer((path) => html(path === "/frame" ? `<script>(${probe})("/report")</script>` : ""));
  // The request is synchronous, so nothing after this script is parsed until the server has it.
  const script =
    `<script>/*<![CDATA[*/const request = new XMLHttpRequest(); request.open("GET", "${server.url}/opened", false); request.send()/*]]>*/</script>`;
  const files = {
    "Docs/page.html": `${script}<iframe src="${server.url}/parsed"></iframe>`,
    "Docs/image.svg": `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`,
    "Docs/a.txt": "inside",
    "Docs/out": { link: "../Private" },
    "Docs/key": { link: "../Private/key.txt" },
    "Private/key.txt": "outside",
  };
  const site = {
    "index.html": page(
      "<p id=source draggable=true>Drag</p><div id=zone style='height: 300px'></div>",
      recorder("drop"),
    ),
    "secret.txt": "secret",
  };
  await using app = await runningApp(site, ["--permissions", "camera,location"], {
    files,
    args: ["Docs", "Docs/a.txt"],
    env: { HTMLTOAPP_FAKE_DEVICES: "1" },
  });
  const frame = (src) =>
    app.evaluate((src) =>
      new Promise((resolve) => {
        const frame = Object.assign(document.createElement("iframe"), {
          src,
          allow: "camera *; geolocation *",
          onload: () => resolve(frame.contentDocument === null),
        });
        document.body.append(frame);
      }), src);
  const { baseURL } = await app.evaluate(() => HTMLtoApp.launchItems[0]);

  await t.step("a remote frame, even one that is allowed devices", async () => {
    await frame(`${server.url}/frame`);
    await eventually(() =>
      assert.equal(server.asked.at(-1), "/report/undefined/refused/denied/refused/refused/refused")
    );
  });

  await t.step("`..`, an absolute path, a symlink, a forged item and a viewer's write", async () => {
    const codes = await app.evaluate(async (outside) => {
      const { fs, launchItems: [folder, file] } = HTMLtoApp;
      HTMLtoApp.runtime = { ...HTMLtoApp.runtime, role: "editor", canWriteBack: true };
      const reads = [
        [folder, "../Private/key.txt"],
        [folder, outside],
        [folder, "out/key.txt"],
        [folder, "key"],
        [file, "../page.html"],
        [file, "page.html"],
        [{ ...folder, relativePath: "../Private" }, "key.txt"],
        [{ id: "guess", path: outside }],
        [outside],
      ];
      const writes = [
        fs.writeText(file, ""),
        fs.writeData(file, ""),
        fs.createDirectory(folder, "new"),
        fs.remove(folder, "a.txt"),
        fs.move(folder, "a.txt", "b.txt"),
      ];
      const urls = ["key", "out/", "..%2FPrivate%2Fkey.txt", "%2E%2E/Private/key.txt", `${outside}`].map((path) =>
        folder.baseURL + path
      );
      return {
        writes: [...new Set(await Promise.all(writes.map(codeOf)))],
        reads: [...new Set(await Promise.all(reads.map((args) => codeOf(fs.readText(...args)))))],
        urls: [...new Set(await Promise.all(urls.map(async (url) => (await fetch(url)).status)))],
        listed: (await fs.list(folder)).entries.map(({ name }) => name),
      };
    }, app.folder.at("Private/key.txt"));
    assert.deepEqual(codes, {
      writes: ["read-only"],
      reads: ["out-of-scope"],
      urls: [403],
      listed: ["a.txt", "image.svg", "page.html"],
    });
    assert.equal(namesIn(app.folder.at("Docs")).length, 5);
  });

  await t.step("a drag that the page itself starts grants no path", async () => {
    await app.evaluate((path) => {
      source.ondragstart = (event) => event.dataTransfer.setData("text/uri-list", `file://${path}`);
      zone.ondragover = (event) => event.preventDefault();
      zone.ondrop = (event) => void (event.preventDefault(), self.droppedFiles = event.dataTransfer.files.length);
    }, app.folder.at("Private/key.txt"));
    const [[fromX, fromY], [x, y]] = [await app.centreOf("#source"), await app.centreOf("#zone")];
    const path = [20, 40, y - fromY, y - fromY + 2].map((down) => [x, fromY + down]);
    await drag(app.desktop, [[fromX, fromY], ...path]);
    await app.shows(() => [self.droppedFiles, heard.drop], [0, []]);
  });

  await t.step("a malformed or forged message is answered with an error, and the app lives on", async () => {
    const codes = await app.evaluate(async () => {
      const messages = [
        7,
        null,
        {},
        "",
        "{",
        "[]",
        '{"token":1}',
        "[".repeat(1e5),
        '{"token":"x","method":"app.quit"}',
        " ".repeat(2 ** 24 + 1),
      ];
      const replies = await Promise.all(
        messages.map((message) => webkit.messageHandlers.htmltoapp.postMessage(message)),
      );
      return [...replies.map((reply) => JSON.parse(reply).error.code), await codeOf(HTMLtoApp.recent.list())];
    });
    assert.deepEqual(codes, [...Array(8).fill("invalid-argument"), "denied", "too-large", "no error"]);
  });

  await t.step("an opened HTML or SVG file runs nothing, in a frame or in the window", async () => {
    assert.deepEqual([await frame(`${baseURL}page.html`), await frame(`${baseURL}image.svg`)], [true, true]);
    await app.evaluate((url) => void setTimeout(() => location.href = url), `${baseURL}page.html`);
    await eventually(() => assert.equal(server.asked.filter((path) => path === "/parsed").length, 2));
    await app.loads(() => app.key("ctrl+bracketleft"));
    assert.deepEqual(server.asked.filter((path) => path.startsWith("/opened")), []);
    assert.equal(
      await app.evaluate(async () => (await HTMLtoApp.fs.readText(HTMLtoApp.launchItems[1])).text),
      "inside",
    );
  });
});

Deno.test("the bridge works under a strict Content-Security-Policy", async () => {
  const policy =
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'self' 'unsafe-eval'; connect-src ws:">`;
  await using app = await runningApp({ "index.html": page("", policy) }, ["--role", "editor"], {
    files: { "a.txt": "a" },
    args: ["a.txt"],
  });
  const result = await app.evaluate(async () => {
    const { fs, menuBar, launchItems: [file] } = HTMLtoApp;
    await fs.writeBytes(file, Uint8Array.of(1, 2));
    return [[...(await fs.readBytes(file)).bytes], await codeOf(menuBar.setBadge(3)), await codeOf(fetch("data:,"))];
  });
  assert.deepEqual(result, [[1, 2], "no error", "TypeError"]);
});
