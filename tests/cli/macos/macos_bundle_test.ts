import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { cpSync } from "node:fs";
import { inMemory, PAGE_SIZE } from "../../../compiler/bytes/binary.ts";
import { stockBinary } from "../../../compiler/engine/stock.ts";
import { parseMachO } from "../../../compiler/macos/macho.ts";
import { signCode } from "../../../compiler/macos/sign_code.ts";
import { crossCheck, fingerprint, infoPlistOf } from "../../support/bundles.ts";
import { build, CLI, cli, CLI_ENV } from "../../support/cli.ts";
import { fixture, PROJECT, tempFolder } from "../../support/files.ts";
import { output } from "../../support/process.ts";

const PAGE = { "site/index.html": "<title>Notes</title>" };

Deno.test("each macOS target gives a sealed bundle whose engine loads the boot library", async (t) => {
  const targets = { "macos-arm64": ["arm64"], "macos-x64": ["x64"], "macos-universal": ["arm64", "x64"] };
  for (const [target, architectures] of Object.entries(targets)) {
    await t.step(target, () => {
      using out = tempFolder();
      const built = build(fixture("fractals"), out.path, ["--target", target]);
      assert.deepEqual([built.app, built.target, built.engine], [out.at("Fractals.app"), target, "stock"]);
      assert.equal(built.executable, out.at("Fractals.app/Contents/MacOS/Fractals"));
      assert.equal(cli(["verify", built.app]).code, 0);
      crossCheck(built.app);
      assert.deepEqual(JSON.parse(cli(["inspect", built.app, "--json"]).stdout).signature.architectures, architectures);

      const libraries = output("llvm-objdump-19", ["--macho", "--arch=all", "--dylibs-used", built.executable]);
      for (const slice of libraries.split(/^\S.*:$/m).slice(1)) {
        assert.match(slice.trim().split("\n").at(-1), /@executable_path\/\.\.\/Frameworks\/libboot\.dylib/);
      }
      assert.equal(libraries.match(/libboot/g).length, architectures.length);
    });
  }
});

Deno.test("Info.plist and the entitlements follow the settings, and text stays text", () => {
  using folder = tempFolder(PAGE);
  const name = `读书 <R&D> "q" ]]>`;
  const built = build(folder.at("site"), folder.at("out"), [
    ...["--name", name, "--app-version", "v2.1.0-beta.3", "--role", "editor", "--files", ".TXT,*.md,*", "--folders"],
    ...["--permissions", "mic,location"],
  ]);
  const info = infoPlistOf(built);
  const shared = { CFBundleTypeRole: "Editor", LSHandlerRank: "Alternate" };
  assert.equal(built.app, folder.at("out", `${name}.app`));
  assert.deepEqual([info.CFBundleName, info.CFBundleDisplayName], [name, name]);
  assert.deepEqual([info.CFBundleShortVersionString, info.CFBundleVersion], ["2.1.0-beta.3", "2.1.0"]);
  assert.deepEqual(info.CFBundleDocumentTypes, [
    { CFBundleTypeName: "TXT document", CFBundleTypeExtensions: ["txt"], ...shared },
    { CFBundleTypeName: "MD document", CFBundleTypeExtensions: ["md"], ...shared },
    { CFBundleTypeName: "File", LSItemContentTypes: ["public.data"], ...shared },
    { CFBundleTypeName: "Folder", LSItemContentTypes: ["public.folder"], ...shared },
  ]);
  assert.deepEqual(Object.keys(info).filter((key) => key.endsWith("UsageDescription")), [
    "NSLocalNetworkUsageDescription",
    "NSLocationUsageDescription",
    "NSLocationWhenInUseUsageDescription",
    "NSMicrophoneUsageDescription",
    "NSSpeechRecognitionUsageDescription",
  ]);
  assert.deepEqual(JSON.parse(cli(["inspect", built.app, "--json"]).stdout).signature.entitlements, [
    "com.apple.security.cs.allow-jit",
    "com.apple.security.cs.allow-unsigned-executable-memory",
    "com.apple.security.device.audio-input",
    "com.apple.security.personal-information.location",
  ]);
  crossCheck(built.app);
});

Deno.test("each app has a UUID of its own for each processor, which a new version keeps", async () => {
  using folder = tempFolder(PAGE);
  const uuidsIn = (file) =>
    output("llvm-objdump-19", ["--macho", "--arch=all", "--private-headers", file]).match(/(?<=uuid )\S+/g);
  const uuidsOf = (...flags) => uuidsIn(build(folder.at("site"), folder.at("out"), flags).executable);
  const notes = uuidsOf("--target", "macos-universal");
  const other = uuidsOf("--id", "org.example.other");
  const deno = uuidsIn((await stockBinary({ os: "macos", arch: "arm64" })).rest.path);
  assert.equal(new Set([...notes, ...other, ...deno]).size, 4);
  assert.deepEqual(uuidsOf("--app-version", "2.0.0"), [notes[0]]);
});

Deno.test("on Intel, deno's search for its release channel ends just before the signature", () => {
  using folder = tempFolder(PAGE);
  const trailer = Buffer.from("<~sui-data~>\xEF\xBE\xAD\xDE\x06\0\0\0\0\0\0\0stable", "latin1");
  const executableOf = (target) => build(folder.at("site"), folder.at("out"), ["--target", target]).executable;
  const universal = Buffer.from(Deno.readFileSync(executableOf("macos-universal")));
  const at = universal.indexOf(trailer);
  assert(universal.length - at < 2 ** 20, "the first piece that deno reads holds it");
  assert.equal(universal.lastIndexOf(trailer.subarray(0, 16)), at);

  // A signing tool keeps only what lies in a table.
  const thin = executableOf("macos-x64");
  const headers = output("llvm-objdump-19", ["--macho", "--private-headers", thin]);
  const field = (name) => Number([...headers.matchAll(new RegExp(`${name} (\\d+)`, "g"))].at(-1)[1]);
  assert.equal(field("stroff") + field("strsize"), field("dataoff"));
  assert(Buffer.from(Deno.readFileSync(thin)).subarray(field("stroff"), field("dataoff")).includes(trailer));
});

Deno.test("a trailer that runs into further pages is signed with them", () => {
  const library = inMemory(Deno.readFileSync(`${PROJECT}/compiler/macos/boot/libboot-x64.dylib`));
  const trailers = { x64: new Uint8Array(2 * PAGE_SIZE).fill(1) };
  const signed = Buffer.concat(signCode([library], { identifier: "a", trailers }).parts);
  const { dataoff } = parseMachO(signed).signature;
  const hashes = [];
  for (let at = 0; at < dataoff; at += PAGE_SIZE) {
    hashes.push(createHash("sha256").update(signed.subarray(at, Math.min(at + PAGE_SIZE, dataoff))).digest());
  }
  assert(dataoff >= library.size + 2 * PAGE_SIZE);
  assert(signed.includes(Buffer.concat(hashes), dataoff));
});

Deno.test("the summary names the app, what it opens, its permissions, what was left out, its size and its path", () => {
  using folder = tempFolder({ ...PAGE, "site/.env": "KEY=1", "site/.git/HEAD": "x" });
  const flags = ["--target", "macos-arm64", "--files", "md", "--permissions", "camera"];
  const { code, stdout } = cli(["build", "site", ...flags], { cwd: folder.path });
  assert.equal(code, 0);
  const rows = [
    /Name +Notes 1\.0\.0/,
    /Id +local\.htmltoapp\.notes\n/,
    /Opens +\.md \(viewer\)/,
    /Permissions +camera/,
  ];
  for (const row of [...rows, /Left out +\.env, \.git\//, /Size +\d+\.\d MB/]) assert.match(stdout, row);
  assert(stdout.includes(folder.at("Notes.app")));
  assert.match(cli(["inspect", folder.at("Notes.app")]).stdout, /Signature +ad-hoc \(arm64\)/);
});

Deno.test("the same input gives the same bytes, whatever the path, clock, umask, cache or link", () => {
  using folder = tempFolder({ link: { link: "copy" } });
  cpSync(fixture("fractals"), folder.at("copy"), { recursive: true });
  const first = build(fixture("fractals"), folder.at("a"));
  const args = [Deno.execPath(), ...CLI, "build", folder.at("link"), "--out", folder.at("b")];
  const env = { ...CLI_ENV, HTMLTOAPP_CACHE: folder.at("cache"), TZ: "Asia/Tokyo" };
  output("sh", ["-c", 'umask 077; exec "$@"', "sh", ...args], { env });
  assert.deepEqual(fingerprint(folder.at("b/Fractals.app")), fingerprint(first.app));
  assert.equal(Deno.statSync(folder.at("b/Fractals.app/Contents")).mode & 0o777, 0o755);
});
