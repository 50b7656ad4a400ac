/** `--sign` and `--notarize`, against recording stand-ins. No real certificate, signing tool or notary takes part. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { parse } from "plist";
import { CODE_DIRECTORY, MAGIC } from "../../../compiler/macos/signature_format.ts";
import { fingerprint } from "../../support/bundles.ts";
import { useSmallMacEngines } from "../../support/caches.ts";
import { assertRefused, cli, cliOn, siteNames } from "../../support/cli.ts";
import { namesIn, tempFolder } from "../../support/files.ts";
import { output } from "../../support/process.ts";
import { API_KEY, PRIVATE_KEY, standIns, SUBMISSION } from "../stand_ins.ts";

await useSmallMacEngines();

const FILES = { "site/index.html": "<title>Notes</title>", "id.p12": "certificate", "key.json": API_KEY };
const IDENTITY = "Developer ID Application: R&D $(Co) (TEAMID)";
const PASSWORD = "hunter2 $secret";
const CREDENTIALS = {
  darwin: ["--sign", IDENTITY, "--notarize", "my-profile"],
  linux: ["--sign", "id.p12", "--notarize", "key.json"],
};
const ENTITLEMENTS = {
  "com.apple.security.cs.allow-jit": true,
  "com.apple.security.cs.allow-unsigned-executable-memory": true,
  "com.apple.security.device.camera": true,
};

function workbench(os, { files = {}, names } = {}) {
  const folder = tempFolder({ ...FILES, ...files, "tmp/.keep": "" });
  const tools = standIns(folder, names);
  const attempt = (flags, env = {}) =>
    cliOn(os, ["build", "site", "--out", "out", "--target", "macos-arm64", "--json", ...flags], {
      cwd: folder.path,
      env: { ...tools.env, HTMLTOAPP_P12_PASSWORD: PASSWORD, TMPDIR: folder.at("tmp"), ...env },
    });
  const build = (flags, env) => {
    const { code, stdout, stderr } = attempt(flags, env);
    assert.equal(code, 0, stderr);
    return JSON.parse(stdout);
  };
  return { ...folder, ...tools, attempt, build };
}

Deno.test("on a Mac: sign inside out, notarize and staple the app, and only then pack it", () => {
  using bench = workbench("darwin");
  const flags = [...CREDENTIALS.darwin, "--zip", "--dmg", "--permissions", "camera"];
  const built = bench.build(flags);
  const submit = "--keychain-profile my-profile --wait --timeout 10800 --output-format json";
  const general = (line) => line.replace(/-srcfolder \w+/, "-srcfolder volume").replace(/ 1[3-9]\dm /, " NNNm ");
  assert.deepEqual(bench.commands().map(general), [
    "xcrun --find notarytool",
    "xcrun --find stapler",
    `codesign --force --timestamp --options runtime --sign ${IDENTITY} libboot.dylib`,
    "codesign --display --verbose=2 libboot.dylib",
    `codesign --force --timestamp --options runtime --entitlements app.entitlements --sign ${IDENTITY} Notes.app`,
    "codesign --verify --deep --strict Notes.app",
    "ditto -c -k --sequesterRsrc --keepParent Notes.app upload.zip",
    `xcrun notarytool submit upload.zip ${submit}`,
    "xcrun stapler staple Notes.app",
    "hdiutil create -srcfolder volume -volname Notes -size NNNm -fs HFS+ -format ULMO -ov Notes.dmg",
    "hdiutil verify Notes.dmg",
    `codesign --force --timestamp --sign ${IDENTITY} Notes.dmg`,
    `xcrun notarytool submit Notes.dmg ${submit}`,
    "xcrun stapler staple Notes.dmg",
  ]);
  assert(bench.calls()[2].includes(IDENTITY));
  assert.deepEqual({ ...parse(bench.record("entitlements")) }, ENTITLEMENTS);
  assert.match(bench.record("volume"), /^\.DS_Store\nApplications\nNotes\.app\n\/Applications\nCodeResources\n/);
  assert.equal(output("unzip", ["-p", built.zip, "Notes.app/Contents/CodeResources"]), "ticket");
  assert.equal(built.signing, "notarized");

  // The ticket does not make the app someone else's, and the image that hdiutil wrote is known again.
  assert.equal(bench.build(["--dmg"], { STAND_IN_FAILS: "busy" }).signing, "ad-hoc");
  assert.deepEqual(namesIn(bench.at("out")), ["Notes.app", "Notes.dmg", "Notes.zip"]);
});

Deno.test("on a Mac: an app that is built into an iCloud folder is signed and packed outside it", () => {
  using bench = workbench("darwin", { files: { "iCloud/tmp/.keep": "" } });
  const out = ["--out", "iCloud/apps"];
  const adHoc = fingerprint(bench.build(out).app);
  const signed = bench.build([...out, "--sign", IDENTITY, "--zip", "--dmg"]);
  assert.deepEqual(namesIn(bench.at("iCloud/apps")), ["Notes.app", "Notes.dmg", "Notes.zip"]);
  // The stand-in changes nothing, so the way there and back must not either.
  assert.deepEqual(fingerprint(signed.app), adHoc);

  bench.build([...out, "--dmg"]);
  assert(bench.record("srcfolder").startsWith(bench.at("tmp")));
  assert.deepEqual(namesIn(bench.at("tmp")), [".keep"]);

  const refused = bench.attempt(["--sign", IDENTITY], { TMPDIR: bench.at("iCloud/tmp") });
  assertRefused(refused, /Set TMPDIR to a folder that nothing syncs[^]*detritus/, 1);
  assert.doesNotMatch(refused.stderr, /network/);
});

Deno.test("on a Mac: under an identity that has no team, a stock app may still load its boot library", () => {
  using bench = workbench("darwin");
  const { code, stderr } = bench.attempt(["--sign", "Self-signed", "--permissions", "camera"], {
    STAND_IN_FAILS: "team",
  });
  assert.equal(code, 0, stderr);
  assert.match(stderr, /^warning: The identity belongs to no Apple team/m);
  assert.deepEqual({ ...parse(bench.record("entitlements")) }, {
    ...ENTITLEMENTS,
    "com.apple.security.cs.disable-library-validation": true,
  });
});

Deno.test("verify names a hardened app without a team, which could not load its boot library", () => {
  using bench = workbench("linux");
  const { app, executable } = bench.build([]);
  const bytes = Buffer.from(Deno.readFileSync(executable));
  const flagsAt = bytes.lastIndexOf(MAGIC.codeDirectory.toString(16), undefined, "hex") + CODE_DIRECTORY.flags;
  const CS_RUNTIME = 0x10000;
  bytes.writeUInt32BE(bytes.readUInt32BE(flagsAt) | CS_RUNTIME, flagsAt);
  Deno.writeFileSync(executable, bytes);
  assertRefused(cli(["verify", app]), /hardened runtime will refuse .*libboot\.dylib.*--sign/, 1);
});

Deno.test("elsewhere: rcodesign gets the password in a file, which is gone afterwards", () => {
  using bench = workbench("linux");
  const built = bench.build([...CREDENTIALS.linux, "--zip", "--dmg", "--permissions", "camera"]);
  const sign = "rcodesign sign --config-file /dev/null --p12-file id.p12 --p12-password-file password";
  const submit = "rcodesign notary-submit --api-key-file key.json --max-wait-seconds 10800 --staple";
  assert.deepEqual(bench.commands(), [
    `${sign} --for-notarization --code-signature-flags runtime --entitlements-xml-file app.entitlements Notes.app`,
    `${submit} Notes.app`,
    `${sign} Notes.dmg`,
    `${submit} Notes.dmg`,
  ]);
  assert.equal(bench.record("password"), `${PASSWORD}\n`);
  assert.deepEqual(namesIn(bench.at("tmp")), [".keep"]);
  assert.equal(output("unzip", ["-p", built.zip, "Notes.app/Contents/CodeResources"]), "ticket");
});

Deno.test("elsewhere: if Apple refuses only the disk image, the notarized app and its zip file are kept", () => {
  using bench = workbench("linux");
  const result = bench.attempt([...CREDENTIALS.linux, "--zip", "--dmg"], { STAND_IN_FAILS: "image-verdict" });
  assertRefused(result, /refused its disk image.*out\/Notes\.app".*Use --zip[^]*signature of the binary is invalid/, 1);
  assert.deepEqual(namesIn(bench.at("out")), ["Notes.app", "Notes.zip"]);
  assert.equal(Deno.readTextFileSync(bench.at("out/Notes.app/Contents/CodeResources")), "ticket\n");
});

Deno.test("elsewhere: an incorrect password is explained for a .p12 file with OpenSSL 3's encryption", () => {
  using bench = workbench("linux");
  const openssl = (...args) => output("openssl", args, { cwd: bench.path });
  openssl("req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=Test", "-keyout", "key", "-out", "cert");
  for (const [cipher, fix] of [["AES-256-CBC", /OpenSSL 3's.*-export -legacy/], ["PBE-SHA1-3DES", /its password in/]]) {
    const ciphers = ["-keypbe", cipher, "-certpbe", cipher];
    openssl("pkcs12", "-export", ...ciphers, "-inkey", "key", "-in", "cert", "-passout", "pass:x", "-out", "id.p12");
    assertRefused(bench.attempt(["--sign", "id.p12"], { STAND_IN_FAILS: "sign" }), fix, 1);
  }
});

Deno.test("a failure exits 1 with the tool's words, shows no secret, and leaves the earlier outputs", async (t) => {
  const rejection = new RegExp(`Apple did not notarize it[^]*${SUBMISSION}[^]*signature of the binary is invalid`);
  const cases = {
    darwin: {
      sign: /codesign could not sign.*find-identity[^]*no identity found/,
      timestamp: /no timestamp from Apple\. Check the network[^]*service is not available/,
      keychain: /unlock-keychain[^]*errSecInternalComponent/,
      verify: /codesign rejects[^]*invalid signature/,
      login: /no verdict.*store-credentials[^]*No Keychain password item/,
      wait: /no verdict[^]*In Progress/,
      verdict: rejection,
      staple: /could not attach the ticket[^]*Error 65/,
      image: /hdiutil could not write[^]*No space left/,
    },
    linux: {
      sign: /HTMLTOAPP_P12_PASSWORD[^]*incorrect password: \*\*\*/,
      team: /only a Developer ID Application certificate[^]*Apple-issued/,
      login: /API key[^]*bad key \*\*\*/,
      verdict: rejection,
    },
  };
  for (const [os, failures] of Object.entries(cases)) {
    using bench = workbench(os);
    bench.build(["--zip"]);
    const before = fingerprint(bench.at("out"));
    for (const [step, message] of Object.entries(failures)) {
      await t.step(`${os}: ${step}`, () => {
        const result = bench.attempt([...CREDENTIALS[os], "--dmg", "--app-version", "2"], { STAND_IN_FAILS: step });
        assertRefused(result, message, 1);
        for (const secret of [PASSWORD, PRIVATE_KEY]) assert(!result.stderr.includes(secret));
        assert.deepEqual(fingerprint(bench.at("out")), before);
        assert.deepEqual(namesIn(bench.at("tmp")), [".keep"]);
      });
    }
  }
});

Deno.test("a missing tool or key is reported before any work", async (t) => {
  const cases = [
    ["darwin", ["xcrun", "ditto"], CREDENTIALS.darwin, /--sign needs codesign/, 1],
    ["darwin", ["codesign", "ditto"], CREDENTIALS.darwin, /--notarize needs xcrun.*xcode-select/, 1],
    ["darwin", ["codesign", "ditto", "xcrun"], CREDENTIALS.darwin, /needs notarytool.*xcode-select/, 1],
    ["darwin", ["codesign"], ["--dmg"], /--dmg needs hdiutil/, 1],
    ["linux", ["codesign"], CREDENTIALS.linux, /--sign needs rcodesign.*cargo install/, 1],
    ["linux", ["rcodesign"], ["--sign", IDENTITY], /path of a \.p12 file/, 2],
    [
      "linux",
      ["rcodesign"],
      ["--sign", "id.p12", "--notarize", JSON.stringify(API_KEY)],
      /no such file.*encode-app-store/,
      2,
    ],
    ["linux", ["rcodesign"], ["--sign", "id.p12", "--notarize", "id.p12"], /not plain JSON/, 2],
    [
      "linux",
      ["rcodesign"],
      ["--sign", "id.p12", `--notarize=-----BEGIN\n${PRIVATE_KEY}`],
      /Bad value for --notarize/,
      2,
    ],
  ];
  for (const [os, names, flags, message, code] of cases) {
    await t.step(`${os}: ${message.source}`, () => {
      using bench = workbench(os, { names });
      const result = bench.attempt(flags, { STAND_IN_FAILS: "find", HTMLTOAPP_CACHE: bench.at("cache") });
      assertRefused(result, message, code);
      assert(!result.stderr.includes(PRIVATE_KEY));
      const outsideCache = namesIn(bench.path).filter((name) => name !== "cache");
      assert.deepEqual(outsideCache, ["id.p12", "key.json", "site", "stand-ins", "tmp"]);
      // Every start notes the state of the tool's source. An engine, a bundle or an icon would be work.
      const cached = existsSync(bench.at("cache")) ? namesIn(bench.at("cache")) : [];
      assert.deepEqual(cached.filter((name) => !name.startsWith("stamp-")), []);
    });
  }
});

Deno.test("a config's key files count from its folder and stay out of the app; flags turn signing off", () => {
  const config = { sign: "keys/a.p12", notarize: "keys/api.json" };
  using bench = workbench("linux", {
    files: { "site/htmltoapp.json": config, "site/keys/a.p12": "mine", "site/keys/api.json": API_KEY },
  });
  const built = bench.build([]);
  assert.equal(built.signing, "notarized");
  assert.equal(bench.record("p12"), "mine");
  assert.deepEqual(siteNames(built), ["index.html"]);
  assert.equal(bench.build(["--no-notarize"]).signing, "developer-id");
  const adHoc = bench.build(["--no-sign"]);
  assert.equal(adHoc.signing, "ad-hoc");
  assert.deepEqual(siteNames(adHoc), ["index.html"]);
  assert.equal(bench.calls().length, 3);
});
