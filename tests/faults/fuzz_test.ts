/** Each parser of ours gets damaged and random input. It must give a result or its own kind of error. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { parseCookie } from "../../bridge/protocol/cookies.ts";
import { BridgeError } from "../../bridge/protocol/messages.ts";
import { SiteArchive } from "../../common/site/archive.ts";
import { headersFor, parseHeaders } from "../../common/site/rules/headers.ts";
import { followRules, parseRedirects } from "../../common/site/rules/redirects.ts";
import { canonicalPath } from "../../common/site/url_paths.ts";
import { inMemory } from "../../compiler/bytes/binary.ts";
import { checkCode } from "../../compiler/macos/check_code.ts";
import { signCode } from "../../compiler/macos/sign_code.ts";
import { readProjectFile } from "../../compiler/embedded/project_files.ts";
import { BuildError } from "../../compiler/reporting/errors.ts";
import { manifestFor } from "../../compiler/plan/manifest.ts";
import { parseOpenWith } from "../../compiler/settings/open_with.ts";
import { writeSiteArchive } from "../../compiler/site/archive.ts";
import { tidyBase } from "../../compiler/site/base.ts";
import { Grants } from "../../runtime/app/files/grants.ts";
import { runApp } from "../../runtime/launch/run.ts";
import { parseAccelerator } from "../../runtime/menus/accelerators.ts";
import { parseRange } from "../../runtime/serving/range.ts";
import { withForwardSlashes } from "../../runtime/serving/requests.ts";
import { PROJECT, tempFolder } from "../support/files.ts";
import { settingsOf } from "../support/settings.ts";
import { ROUNDS } from "./rounds.ts";

const check = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 250 * ROUNDS });

function refusesWith(kind, action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof kind)) throw error;
  }
}

/** `bytes` with a few words overwritten near its start or its end, where the structure is, and perhaps cut short. */
function damaged(bytes, zones = [0, bytes.length - 1500]) {
  const place = fc.tuple(fc.constantFrom(...zones), fc.noBias(fc.nat(1500))).map(([zone, offset]) =>
    Math.max(0, zone + offset) % (bytes.length - 4)
  );
  const word = fc.oneof(fc.constantFrom(0, 1, 255, 2 ** 24, 2 ** 31, 2 ** 32 - 1), fc.nat(2 ** 32 - 1));
  return fc.tuple(fc.array(fc.tuple(place, word), { minLength: 1, maxLength: 4 }), fc.nat(8 * bytes.length)).map(
    ([changes, length]) => {
      const copy = Buffer.from(bytes);
      for (const [at, value] of changes) copy.writeUInt32BE(value, at);
      return copy.subarray(0, length % 8 ? undefined : length / 8);
    },
  );
}

const libraries = () => ["arm64", "x64"].map((arch) => readProjectFile(`compiler/macos/boot/libboot-${arch}.dylib`));
const words = (...parts) =>
  fc.array(fc.oneof(fc.constantFrom(...parts), fc.string({ unit: "binary", maxLength: 3 }))).map((each) =>
    each.join("")
  );

Deno.test("Mach-O files, as the signer reads them", () => {
  check(
    fc.oneof(...libraries().map((bytes) => damaged(bytes, [0]))),
    (bytes) => refusesWith(BuildError, () => signCode([inMemory(bytes)], { identifier: "a" })),
  );
});

Deno.test("signatures, thin and universal, as verify reads them", () => {
  const signed = [libraries().slice(1), libraries()].map((slices) =>
    Buffer.concat(signCode(slices.map(inMemory), { identifier: "a" }).parts)
  );
  for (const bytes of signed) assert(checkCode(bytes).length > 0);
  check(fc.oneof(...signed.map((bytes) => damaged(bytes))), (bytes) => refusesWith(BuildError, () => checkCode(bytes)));
});

Deno.test("site archives", async () => {
  using folder = tempFolder({ a: "content" });
  const archives = await Array.fromAsync([undefined, 0], async (zip64From) => {
    await writeSiteArchive(
      folder.at(`${zip64From}.zip`),
      ["a", "b/é"].map((sitePath) => ({ sitePath, diskPath: folder.at("a"), size: 7 })),
      { zip64From },
    );
    return Deno.readFileSync(folder.at(`${zip64From}.zip`));
  });
  check(fc.oneof(...archives.map((bytes) => damaged(bytes, [0]))), (bytes) => {
    Deno.writeFileSync(folder.at("damaged.zip"), bytes);
    try {
      using archive = new SiteArchive(folder.at("damaged.zip"));
      for (const [, entry] of archive.entries()) assert(archive.reader(entry)(0, entry.size).length <= bytes.length);
    } catch (error) {
      assert.match(error.message, /is damaged/);
    }
  });
});

Deno.test("metadata, ranges, cookies and shortcuts", () => {
  check(
    words(
      "role",
      "files",
      "folders",
      "permissions",
      "camera",
      "__proto__",
      "constructor",
      "=",
      ";",
      ",",
      " ",
      "*.",
      "yes",
      "editor",
    ),
    (text) => {
      refusesWith(
        BuildError,
        () => assert(Object.values(parseOpenWith(text, () => {})).every((value) => typeof value !== "function")),
      );
    },
  );
  check(words("bytes", "=", "-", ",", "0", "99", "9".repeat(400), " "), (text) => {
    const range = parseRange(`bytes=${text}`, 100);
    assert(typeof range !== "object" || (range.offset >= 0 && range.offset + range.length <= 100));
  });
  check(
    words("a", "=", ";", "max-age", "expires", "path", "/", "-1", "9".repeat(400)),
    (text) => assert(!Number.isNaN(parseCookie(text, "/", 0)?.expires)),
  );
  check(
    words("Cmd", "Shift", "+", "F1", "Up", "constructor", "s", " "),
    (text) => refusesWith(BridgeError, () => assert(parseAccelerator(text, "macos").key.length > 0)),
  );
});

const PATH_WORDS = ["/", "/a", "/a/", "//", "*", "/:x", ":splat", "..", "%", "%2F", "%0A", "\\", "?", "#", "\uD800"];
const paths = words(...PATH_WORDS).map((text) => `/${text}`);
const linesOf = (line) => fc.array(line).map((lines) => lines.join("\n"));

Deno.test("_redirects, whose rules end and never lead from the site to a host by accident", () => {
  const ending = words(" 200", " 301", " 404", "!", " x=:x", " https://a.test", " #", "\r");
  const line = fc.tuple(fc.constantFrom("/*", "/a", "/:x", "/a/*", ""), paths, ending)
    .map(([from, to, end]) => `${from} ${to}${end}`);
  let followed = 0;
  check(linesOf(line), paths, (text, path) => {
    const { rules, problems } = parseRedirects(text, "/a/");
    assert(problems.every(({ line, message }) => line > 0 && !message.includes("\n")));
    const start = { path: canonicalPath(withForwardSlashes(path)), query: "?x=1", fragment: "" };
    for (const { target } of followRules(rules, start, () => false).matches) {
      followed++;
      if (typeof target === "string") assert.match(target, /^https?:[!-~]+$/);
      else assert.match(target.path + target.query + target.fragment, /^\/(?![/\\])[!-~]*$/);
    }
  });
  assert(followed > 0);
});

Deno.test("_headers, which gives only headers that can be sent", () => {
  const header = fc.tuple(
    fc.constantFrom("X-A:", "Content-Type:", "! X-A", "__proto__:", ""),
    words(":splat", "a/b", " "),
  );
  let sent = 0;
  check(linesOf(fc.oneof(fc.constant("/*"), paths, header.map((parts) => parts.join(" ")))), paths, (text, path) => {
    const headers = headersFor(parseHeaders(text).rules, canonicalPath(path));
    sent += [...new Headers([...headers])].length;
    for (const value of headers.values()) assert.match(value, /^[ -~]*$/);
  });
  assert(sent > 0);
});

Deno.test("base paths", () => {
  check(paths, (text) => refusesWith(BuildError, () => assert.match(tidyBase(text), /^\/([^/]+\/)*$/)));
});

/** The whole core, on a shell, a store and a Worker that do nothing but answer. Returns what posts a call to it. */
function idleApp() {
  const bounds = { x: 0, y: 0, width: 500, height: 500 };
  const errors = [];
  const part = (own = {}) => new Proxy(own, { get: (_, name) => own[name] ?? (() => () => {}) });
  let token;
  let web;
  const shell = {
    platform: "macos",
    application: part({ run: (events) => events.launched() }),
    desktop: part({ screens: () => [{ bounds, workArea: bounds }] }),
    web: part({ start: (_, events) => web = events }),
    createWindowParts: () =>
      part({
        window: part({ state: () => ({ bounds }) }),
        webView: part({ setPageStart: (start) => token ??= start.token }),
        menus: part({ popup: (_, closed) => closed() }),
        dialogs: part(),
      }),
    ...Object.fromEntries(["menuBar", "dialogs", "statusItem", "location"].map((name) => [name, part()])),
  };
  const manifest = manifestFor(settingsOf({ "site/index.html": "<p>" }), "stock");
  const worker = part({ call: (_job, _args, done) => done(new BridgeError("denied", "")) });
  const resources = tempFolder({ "icon.png": "" });
  runApp({
    manifest,
    resources: resources.path,
    shell,
    router: part(),
    store: part({ read() {} }),
    grants: new Grants(manifest, worker),
    worker,
    fail: assert.ifError,
  }, "");
  return {
    errors,
    post: (method, args) =>
      web.message(JSON.stringify({ token, method, args }), (json) => errors.push(JSON.parse(json).error?.code)),
    [Symbol.dispose]: resources[Symbol.dispose],
  };
}

Deno.test("bridge messages", () => {
  using app = idleApp();
  const contract = Deno.readTextFileSync(`${PROJECT}/bridge/protocol/calls.ts`);
  const all = (pattern) => [...new Set([...contract.matchAll(pattern)].map((match) => match[1]))];
  const key = fc.constantFrom(...all(/(\w+)\??:/g), "title", "submenu", "role", "accelerator", "x", "__proto__");
  const value = fc.anything({
    key,
    maxDepth: 3,
    values: [fc.boolean(), fc.double(), fc.nat(900), fc.constantFrom(null, "", "ask", "quit", "\0\uD800"), fc.string()],
  });
  check(fc.constantFrom(...all(/^ {2}"(\w+\.\w+)"\(/gm), "constructor"), value, (method, args) => {
    app.post(method, args);
    // That is the code of an error which no handler expected.
    assert.notEqual(app.errors.at(-1), "io");
  });
  assert(app.errors.includes(undefined) && app.errors.includes("invalid-argument"));
});
