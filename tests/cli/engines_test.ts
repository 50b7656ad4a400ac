/** `denort` cannot be downloaded here, so `deno` stands in for it. The result has the right structure but is no app. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { bytesOf } from "../../compiler/bytes/binary.ts";
import { stockBinary } from "../../compiler/engine/stock.ts";
import { splitSlices } from "../../compiler/macos/fat.ts";
import { parseMachO } from "../../compiler/macos/macho.ts";
import { writeSiteArchive } from "../../compiler/site/archive.ts";
import { crossCheck, fingerprint } from "../support/bundles.ts";
import { cacheWithoutVerdicts } from "../support/caches.ts";
import { assertRefused, build, cli, CLI_ENV, LINUX_TARGET, withoutNetwork } from "../support/cli.ts";
import { namesIn, tempFolder, writeFiles } from "../support/files.ts";

const PAGE = { "site/index.html": "<title>Notes</title>" };
const INTEL_MARKER = Buffer.from("<~sui-data~>\xEF\xBE\xAD\xDE", "latin1");

/** Finds the payload as a compiled program does: by its section on arm64, and from the file's end on Intel. */
function payloadOf(file, arch) {
  const whole = Buffer.from(file);
  if (arch === "x64") {
    const at = whole.lastIndexOf(INTEL_MARKER) + INTEL_MARKER.length;
    return whole.subarray(at + 8, at + 8 + Number(whole.readBigUInt64LE(at)));
  }
  const slice = Buffer.from(splitSlices(file).find((each) => parseMachO(each).arch === arch));
  const section = slice.indexOf(`${"d3n0l4nd".padEnd(16, "\0")}__SUI`);
  return slice.subarray(slice.readUInt32LE(section + 48)).subarray(0, Number(slice.readBigUInt64LE(section + 40)));
}

/** As Deno's release job leaves `denort` for Intel: with no signature and no command for one. */
function unsigned(binary) {
  const { signature, linkedit, commandsEnd } = parseMachO(binary);
  const bytes = Buffer.from(binary);
  assert.equal(signature.at + 16, commandsEnd);
  bytes.writeUInt32LE(bytes.readUInt32LE(16) - 1, 16);
  bytes.writeUInt32LE(bytes.readUInt32LE(20) - 16, 20);
  bytes.fill(0, signature.at, commandsEnd);
  bytes.writeBigUInt64LE(BigInt(signature.dataoff - linkedit.fileoff), linkedit.at + 48);
  return bytes.subarray(0, signature.dataoff);
}

/** An environment in which `deno compile` finds its downloads ready, or fails to get them from a closed local port. */
function offline(folder) {
  // Whatever comes from npm is fetched first.
  build(folder.at("site"), folder.at("out"));
  const bundlers = namesIn(`${CLI_ENV.DENO_DIR}/dl`).filter((name) => name.startsWith("esbuild"));
  for (const path of ["npm", ...bundlers.map((name) => `dl/${name}`)]) {
    writeFiles(folder.at("deno"), { [path]: { link: `${CLI_ENV.DENO_DIR}/${path}` } });
  }
  return {
    DENO_DIR: folder.at("deno"),
    HTMLTOAPP_CACHE: cacheWithoutVerdicts(folder.at("cache")),
    ...withoutNetwork(),
  };
}

function assertPayload(built, arch) {
  const payload = payloadOf(Deno.readFileSync(built.executable), arch).toString("latin1");
  assert(payload.startsWith("d3n0l4nd") && payload.endsWith("d3n0l4nd"), `${arch} payload`);
  assert(payload.includes("const WEB_WORKER_SCRIPT = ") && payload.includes("webView:startURLSchemeTask:"));
  return payload;
}

Deno.test("a deno compile payload survives signing", async (t) => {
  using folder = tempFolder(PAGE);
  const env = offline(folder);
  for (const [arch, triple] of [["arm64", "aarch64"], ["x64", "x86_64"]]) {
    const binary = bytesOf(await stockBinary({ os: "macos", arch }));
    const zip = `dl/release/v${Deno.version.deno}/denort-${triple}-apple-darwin.zip`;
    writeFiles(folder.path, { [`denort-${arch}`]: binary, [`deno/${zip}.keep`]: "" });
    const file = { sitePath: "denort", diskPath: folder.at(`denort-${arch}`), size: binary.length };
    await writeSiteArchive(folder.at("deno", zip), [file]);
  }
  const compile = (target, more = {}) => {
    const built = build(folder.at("site"), folder.at("out"), ["--target", target, "--engine", "compiled"], {
      env: { ...env, ...more },
    });
    assert.equal(built.engine, "compiled");
    assert.equal(cli(["verify", built.app]).code, 0);
    crossCheck(built.app);
    return built;
  };
  const compiledAs = (arch) => {
    const entry = namesIn(folder.at("cache")).find((name) => name.startsWith(`compiled-macos-${arch}`));
    return payloadOf(Deno.readFileSync(folder.at("cache", entry)), arch).toString("latin1");
  };

  for (const [target, archs] of [["arm64", ["arm64"]], ["x64", ["x64"]], ["universal", ["arm64", "x64"]]]) {
    await t.step(target, () => {
      const built = compile(`macos-${target}`);
      for (const arch of archs) assert(assertPayload(built, arch) === compiledAs(arch));
      assert.deepEqual(namesIn(`${built.app}/Contents`), ["Info.plist", "MacOS", "Resources", "_CodeSignature"]);
    });
  }
  await t.step("x64 on a base that was never signed", () => {
    writeFiles(folder.path, { bare: unsigned(Deno.readFileSync(folder.at("denort-x64"))) });
    assertPayload(compile("macos-x64", { DENORT_BIN: folder.at("bare") }), "x64");
  });
  await t.step("compiling again gives the same bytes, whatever is set for Deno and Node", () => {
    const first = fingerprint(compile("macos-arm64").app);
    Deno.removeSync(folder.at("cache"), { recursive: true });
    writeFiles(folder.path, { "preload.cjs": "" });
    const settings = {
      NODE_OPTIONS: `--require ${folder.at("preload.cjs")}`,
      DENO_UNSTABLE_SLOPPY_IMPORTS: "1",
      DENO_UNSTABLE_RAW_IMPORTS: "1",
      OTEL_DENO_CONSOLE: "ignore",
      DENO_TLS_CA_STORE: "system",
    };
    assert.deepEqual(fingerprint(compile("macos-arm64", settings).app), first);
  });
  await t.step("only a Mac's engine keeps a code cache, since only there the temporary folder is private", () => {
    const codeCacheKey = (built) =>
      /"code_cache_key":(\w+)/.exec(Buffer.from(Deno.readFileSync(built.executable)).toString("latin1"))[1];
    assert.match(codeCacheKey(compile("macos-arm64")), /^\d+$/);
    const onDeno = { env: { ...env, DENORT_BIN: Deno.execPath(), HTMLTOAPP_TRIAL: "off" } };
    const linux = build(
      folder.at("site"),
      folder.at("out"),
      ["--target", LINUX_TARGET, "--engine", "compiled"],
      onDeno,
    );
    assert.equal(codeCacheKey(linux), "null");
  });
  await t.step("a base for another processor is refused", () => {
    const args = [
      "build",
      folder.at("site"),
      "--out",
      folder.at("out"),
      "--target",
      "linux-arm64",
      "--engine",
      "compiled",
    ];
    assertRefused(cli(args, { env: { ...env, DENORT_BIN: folder.at("denort-x64") } }), /"deno compile" failed/, 1);
  });
});

Deno.test("without denort, auto falls back to stock with one line, and compiled fails with the fix", () => {
  using folder = tempFolder(PAGE);
  const env = { ...offline(folder), HTMLTOAPP_ENGINE: "", RUST_BACKTRACE: "1" };
  for (let time = 0; time < 2; time++) {
    const built = build(folder.at("site"), folder.at("out"), [], { env });
    assert.equal(built.engine, "stock");
    assert.match(built.warnings, /^warning: Using the stock engine, because "deno compile" failed: [^<]+$/);
  }
  assertRefused(cli(["build", "site", "--engine", "compiled"], { env, cwd: folder.path }), /use --engine stock/, 1);
});
