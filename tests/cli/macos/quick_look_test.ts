/** The extension in a built app. No Mac loads it, and the signing tools are recording stand-ins. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { parse } from "plist";
import { inspectApp, verifyApp } from "../../../tools/inspect/mod.ts";
import { crossCheck, fingerprint, infoPlistOf } from "../../support/bundles.ts";
import { useSmallMacEngines } from "../../support/caches.ts";
import { assertRefused, build, cli, cliOn, LINUX_TARGET } from "../../support/cli.ts";
import { namesIn, tempFolder } from "../../support/files.ts";
import { standIns } from "../stand_ins.ts";

await useSmallMacEngines();

const EXTENSION = "Contents/PlugIns/PreviewExtension.appex";
const ENTITLEMENTS = ["app-sandbox", "files.user-selected.read-only", "network.client"]
  .map((name) => `com.apple.security.${name}`);
const FILES = {
  "site/index.html": "<title>Notes</title>",
  "site/preview.html": "<script src=preview.js></script>",
  "site/preview.js": "quicklook.finishedLoading()",
  "site/htmltoapp.json": {
    id: "com.example.notes",
    appVersion: "2.1.0-beta",
    files: ["txt", "note"],
    quickLook: "preview.html",
  },
};

Deno.test("each macOS target gets a sealed extension of its own", async (t) => {
  using folder = tempFolder(FILES);
  const architectures = { "macos-arm64": ["arm64"], "macos-x64": ["x64"], "macos-universal": ["arm64", "x64"] };
  const apps = build(folder.at("site"), folder.at("out"), [
    "--target",
    `${Object.keys(architectures)},${LINUX_TARGET}`,
  ]);
  assert.equal(apps.warnings, "");
  const contentTypes = ["public.plain-text", "com.example.notes.document.note"];
  const id = "com.example.notes.PreviewExtension";
  const [arm, intel, universal, linux] = Object.values(apps);

  for (const { app, target, quickLook } of [arm, intel, universal]) {
    await t.step(target, () => {
      assert.deepEqual(quickLook, { page: "preview.html", id, contentTypes });
      assert.deepEqual(verifyApp(app).problems, []);
      crossCheck(app);
      crossCheck(join(app, EXTENSION));
      const { signature, quickLookSignature } = inspectApp(app);
      assert.deepEqual(quickLookSignature, {
        kind: "ad-hoc",
        architectures: architectures[target],
        entitlements: ENTITLEMENTS,
      });
      assert(!signature.entitlements.includes(ENTITLEMENTS[0]), "the app itself is in the sandbox");
    });
  }
  await t.step("the extension has the app's types, and the app declares its own type", () => {
    const outer = infoPlistOf(arm);
    const inner = infoPlistOf({ app: join(arm.app, EXTENSION) });
    assert.deepEqual([inner.CFBundleIdentifier, inner.CFBundlePackageType], [id, "XPC!"]);
    assert.deepEqual(inner.NSExtension.NSExtensionAttributes.QLSupportedContentTypes, contentTypes);
    assert.equal(inner.NSExtension.NSExtensionPrincipalClass, "PreviewExtension.PreviewViewController");
    const page = Deno.readTextFileSync(join(arm.app, EXTENSION, "Contents/Resources", inner.QLJS.pagePath));
    assert.match(page, /<script>quicklook\.finishedLoading\(\)<\/script>/);
    const [own, ...others] = outer.UTExportedTypeDeclarations;
    assert.deepEqual([own.UTTypeIdentifier, others], [contentTypes[1], []]);
    assert.deepEqual(own.UTTypeTagSpecification["public.filename-extension"], ["note"]);
  });
  await t.step("only an app with the extension has its notice", () => {
    const notices = Deno.readTextFileSync(join(arm.app, "Contents/Resources/NOTICES.txt"));
    assert.match(notices, /^quicklookjs [^]*jtbandes\/quicklookjs[^]*Mozilla Public License Version 2\.0/m);
    assert.equal(linux.quickLook, undefined);
    assert.doesNotMatch(Deno.readTextFileSync(join(linux.app, "resources/NOTICES.txt")), /quicklookjs/);
  });
  await t.step("inspect prints it", () => {
    const { stdout } = cli(["inspect", arm.app]);
    assert.match(stdout, /Quick Look +preview\.html, for public\.plain-text, com\.example\.notes\.document\.note\n/);
    assert.match(stdout, /Extension +com\.example\.notes\.PreviewExtension: app-sandbox, /);
  });

  const extension = join(arm.app, EXTENSION);
  const inside = (file) => join(extension, "Contents", file);
  const append = (file) => Deno.writeTextFileSync(inside(file), " ", { append: true });
  const damages = [
    [() => append("Resources/preview.html"), /appex: Contents\/Resources\/preview\.html changed after signing/],
    [() => append("Resources/more.js"), /appex: Contents\/Resources\/more\.js was added/],
    [() => append("Info.plist"), /appex: Info\.plist changed/],
    [() => Deno.chmodSync(inside("MacOS/PreviewExtension"), 0o644), /PreviewExtension is not executable/],
    [() => cpSync(join(intel.app, EXTENSION), extension, { recursive: true }), /appex changed after signing/],
    [() => Deno.renameSync(extension, folder.at("moved")), /appex is missing/],
  ];
  cpSync(extension, folder.at("sound"), { recursive: true });
  for (const [damage, problem] of damages) {
    await t.step(`verify says: ${problem.source}`, () => {
      damage();
      assert.match(verifyApp(arm.app).problems.join("\n"), problem);
      Deno.mkdirSync(extension, { recursive: true });
      Deno.removeSync(extension, { recursive: true });
      cpSync(folder.at("sound"), extension, { recursive: true });
    });
  }
  await t.step("a later version replaces the app, and has the very same extension", () => {
    const flags = ["--target", "macos-arm64", "--app-version", "3.0.0"];
    assert.equal(build(folder.at("site"), join(arm.app, ".."), flags).app, arm.app);
    assert.deepEqual(fingerprint(extension), fingerprint(folder.at("sound")));
  });
});

Deno.test("--sign gives the extension its own entitlements, through both tools", async (t) => {
  const expected = {
    darwin: [
      "codesign --force --timestamp --options runtime --entitlements extension.entitlements --sign id.p12 PreviewExtension.appex",
      "codesign --force --timestamp --options runtime --entitlements app.entitlements --sign id.p12 Notes.app",
    ].join("\n"),
    linux: "--entitlements-xml-file app.entitlements " +
      `--code-signature-flags ${EXTENSION}:runtime --entitlements-xml-file ${EXTENSION}:extension.entitlements Notes.app`,
  };
  for (const [os, commands] of Object.entries(expected)) {
    await t.step(os, () => {
      using folder = tempFolder({ ...FILES, "id.p12": "certificate" });
      const tools = standIns(folder);
      const args = ["build", "site", "--out", "out", "--target", "macos-arm64", "--sign", "id.p12"];
      const { code, stderr } = cliOn(os, args, { cwd: folder.path, env: tools.env });
      assert.equal(code, 0, stderr);
      assert(tools.commands().join("\n").includes(commands), tools.commands().join("\n"));
      const inner = infoPlistOf({ app: folder.at("out/Notes.app", EXTENSION) });
      assert.deepEqual([inner.CFBundleVersion, inner.CFBundleShortVersionString], ["2.1.0", "2.1.0-beta"]);
      assert.deepEqual(Object.keys(parse(tools.record("extension.entitlements"))), ENTITLEMENTS);
      assert.doesNotMatch(tools.record("app.entitlements"), /sandbox/);
    });
  }
});

Deno.test("a Quick Look page or type at fault stops the build before it writes", () => {
  using folder = tempFolder({ ...FILES, "remote.html": "<img src=https://example.com/a.png>" });
  const attempt = (command, ...flags) => cli([command, "site", ...flags], { cwd: folder.path });
  const cases = [
    [["--quick-look", "gone.html"], /"gone\.html" does not exist/],
    [["--quick-look", "preview.js"], /is not an HTML file/],
    [["--quick-look", "remote.html"], /remote\.html" refers to "https:\/\/example\.com\/a\.png"/],
    [["--files", "*"], /none with a plain extension/],
  ];
  for (const [flags, message] of cases) assertRefused(attempt("build", "--target", "macos-arm64", ...flags), message);
  assertRefused(attempt("run", "--quick-look", "preview.html"), /previews one file/);
  assertRefused(attempt("run", "--quick-look", "preview.html", "--", "site"), /"site" is not a file/);
  assert.deepEqual(namesIn(folder.path), ["remote.html", "site"]);
});
