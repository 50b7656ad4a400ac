/**
 * `deno task release` with stand-ins for denort, which cannot be downloaded here: `deno` for macOS, and for Linux a
 * program that only prints a version. The binaries have the right structure and content, and are no product.
 */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { bytesOf } from "../../../compiler/bytes/binary.ts";
import { stockBinary } from "../../../compiler/engine/stock.ts";
import { assetFile, engineAsset } from "../../../compiler/embedded/release_assets.ts";
import project from "../../../deno.json" with { type: "json" };
import { formula } from "../../../scripts/release/formula.ts";
import { assertRefused, CLI_ENV, LINUX_TARGET } from "../../support/cli.ts";
import { namesIn, PROJECT, tempFolder, writeFiles } from "../../support/files.ts";
import { output, run } from "../../support/process.ts";

const { version } = project;
const TARGETS = ["linux-arm64", "linux-x64", "macos-arm64", "macos-x64"];
const REPOSITORY = { GITHUB_SERVER_URL: "https://git.example", GITHUB_REPOSITORY: "owner/tool", GITHUB_REF_TYPE: "" };

/** DENORT_BIN is always set, so `deno compile` downloads nothing. */
function release(folder, env = {}) {
  const options = { cwd: PROJECT, env: { ...CLI_ENV, ...REPOSITORY, DENORT_BIN: Deno.execPath(), ...env } };
  return run(Deno.execPath(), ["task", "--quiet", "release", "--out", folder.at("dist")], options);
}

async function writeDenortStandIns(folder) {
  for (const arch of ["arm64", "x64"]) {
    writeFiles(folder, { [`denort-macos-${arch}`]: bytesOf(await stockBinary({ os: "macos", arch })) });
  }
  writeFiles(folder, {
    "main.c": `int puts(const char *); int main(void) { puts("${version}"); }`,
    "bare.c": "void _start(void) {}",
  });
  const [other, triple] = LINUX_TARGET === "linux-x64" ? ["linux-arm64", "aarch64"] : ["linux-x64", "x86_64"];
  const clang = (...args) => output("clang-19", ["-fuse-ld=lld", ...args], { cwd: folder });
  clang("main.c", "-o", `denort-${LINUX_TARGET}`);
  clang("-target", `${triple}-linux-gnu`, "-nostdlib", "bare.c", "-o", `denort-${other}`);
}

/** Loads a formula for one system, with a stand-in for Homebrew's DSL, and runs its install and test blocks. */
function brew(path, target, cwd = PROJECT) {
  return JSON.parse(
    output("ruby", ["-w", `${import.meta.dirname}/homebrew_stand_in.rb`, path, target], { cwd, env: CLI_ENV }),
  );
}

Deno.test("a release has an archive for each system, checksums and a formula", async (t) => {
  using folder = tempFolder();
  await writeDenortStandIns(folder.at("bases"));
  const result = release(folder, {
    DENORT_BIN: folder.at("bases"),
    GITHUB_REF_TYPE: "tag",
    GITHUB_REF_NAME: `v${version}`,
  });
  assert.equal(result.code, 0, result.stderr);
  const archiveOf = (target) => `htmltoapp-deno-${version}-${target}.tar.gz`;
  assert.deepEqual(namesIn(folder.at("dist")), ["SHA256SUMS", ...TARGETS.map(archiveOf), "htmltoapp-deno.rb"]);
  assert.equal(output("sha256sum", ["-c", "SHA256SUMS"], { cwd: folder.at("dist") }).match(/: OK/g).length, 4);

  for (const target of TARGETS) {
    await t.step(target, () => {
      const archive = folder.at("dist", archiveOf(target));
      const binary = folder.at(target, "htmltoapp-deno");
      Deno.mkdirSync(folder.at(target));
      output("tar", ["-xzf", archive, "-C", folder.at(target)]);
      assert.deepEqual(namesIn(folder.at(target)), ["LICENSE", "NOTICES.txt", "htmltoapp-deno"]);
      assert.equal(Deno.statSync(binary).mode & 0o777, 0o755);
      const program = Buffer.from(Deno.readFileSync(binary).buffer);
      const carried = TARGETS.filter((each) => program.includes(`"${assetFile(engineAsset(each)).split("/")[1]}"`));
      assert.deepEqual(carried, TARGETS.filter((each) => each === target || each.startsWith("macos")));
      assert(program.includes('{"engine":"compiled"') && program.includes("Turn an HTML file or folder"));
      assert(!program.includes(PROJECT), "a path of this machine");

      const { url, sha256 } = brew(folder.at("dist/htmltoapp-deno.rb"), target);
      assert.equal(url, `https://git.example/owner/tool/releases/download/v${version}/${archiveOf(target)}`);
      assert.equal(sha256, output("sha256sum", [archive]).split(" ")[0]);
    });
  }
  const notices = Deno.readTextFileSync(folder.at("linux-x64/NOTICES.txt"));
  for (const name of ["commander", "@resvg/resvg-wasm", "@expo-google-fonts/inter", "valibot"]) {
    assert(notices.includes(`\n${name} `), name);
  }
  assert.match(notices, /^quicklookjs [^]*Mozilla Public License Version 2\.0/m);
  assert.match(notices, /lzma-rust2[^]*libwebp[^]*Apache License\s+Version 2\.0/);
  assert.doesNotMatch(notices, /licence: .*GPL/);
  assertRefused(release(folder), /dist" exists\. Remove it/);
});

Deno.test("the formula's install and test blocks pass, with the tool from source in the binary's place", () => {
  using folder = tempFolder({
    "formula.rb": formula('https://git.example/#{raise}"', version, []),
    "download/NOTICES.txt": "",
    "download/htmltoapp-deno": `#!/bin/sh\nexec "${Deno.execPath()}" run -A "${PROJECT}/main.ts" "$@"\n`,
  });
  Deno.chmodSync(folder.at("download/htmltoapp-deno"), 0o755);
  const { homepage, tested } = brew(folder.at("formula.rb"), LINUX_TARGET, folder.at("download"));
  assert.deepEqual([homepage, tested], ['https://git.example/#{raise}"', true]);
  assert.deepEqual(namesIn(folder.at("download/keg/completions")), ["bash", "fish", "zsh"]);
});

Deno.test("nothing is released from a binary that does not answer, or without an address or the right tag", () => {
  using folder = tempFolder();
  assertRefused(release(folder), /answers --version with "deno \d.*must be denort/, 1);
  assertRefused(release(folder, { GITHUB_REPOSITORY: "" }), /Set GITHUB_SERVER_URL/);
  assertRefused(release(folder, { GITHUB_REF_TYPE: "tag", GITHUB_REF_NAME: "v99.0.0" }), /The tag is v99\.0\.0/);
  assert.deepEqual(namesIn(folder.path), []);
});
