/** The script and assets that a release compiles, run by stock Deno away from the source, with empty caches. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { cacheFolder } from "../../../compiler/host/cache.ts";
import { machinesOf } from "../../../compiler/host/targets.ts";
import { machinesEmbeddedIn, packager, SCRIPT_FILE } from "../../../scripts/release/package.ts";
import { installHono } from "../../support/backends.ts";
import { assertSameApp } from "../../support/bundles.ts";
import { assertRefused, build, LINUX_TARGET, withoutNetwork } from "../../support/cli.ts";
import { startDesktop } from "../../support/desktop.ts";
import { fixture, namesIn, tempFolder, writeFiles } from "../../support/files.ts";
import { output, run } from "../../support/process.ts";
import { assertServes } from "../../support/serve.ts";

Deno.test("the packaged tool needs no source, no other program and no network", async (t) => {
  // Stock engines, because these can be had from npm and can run.
  const { script, files } = await (await packager("stock"))(machinesEmbeddedIn(machinesOf(LINUX_TARGET)[0]));
  using tool = tempFolder({ [SCRIPT_FILE]: script, ...Object.fromEntries(files) });
  using home = tempFolder();
  const deno = ["run", "--allow-all", "--no-config", "--no-lock", "--no-npm", "--no-remote"];
  const options = { cwd: home.path, clearEnv: true, env: { HOME: home.path, DENO_NO_UPDATE_CHECK: "1" } };
  const packaged = (...args) =>
    run(Deno.execPath(), [...deno, "--deny-net", "--deny-run", tool.at(SCRIPT_FILE), ...args], options);
  const json = (...args) => {
    const { code, stdout, stderr } = packaged(...args, "--json");
    assert.equal(code, 0, stderr);
    return JSON.parse(stdout);
  };

  cpSync(fixture("fractals"), home.at("site"), { recursive: true });
  output("convert", ["-size", "256x256", "xc:teal", home.at("icon.webp")]);
  for (const target of ["macos-universal", LINUX_TARGET]) {
    await t.step(`it builds the same ${target} app as the source does`, () => {
      const flags = ["--target", target, "--icon", home.at("icon.webp"), "--icon-label", "BETA"];
      assertSameApp(json("build", "site", ...flags).app, build(home.at("site"), home.at("expected"), flags).app);
    });
  }
  await t.step("init, archives, warnings, verify and doctor work", () => {
    assert.equal(packaged("init", "Notes").code, 0);
    Deno.writeTextFileSync(home.at("Notes/app.js"), 'import "./gone.js";');
    // The engine's compressed runs, which take long to make. The rest of the image is still compressed here.
    options.env.HTMLTOAPP_CACHE = home.at("cache");
    build(home.at("Notes"), home.at("expected"), ["--dmg"]);
    for (const name of namesIn(cacheFolder()).filter((name) => name.startsWith("dmg-run-"))) {
      cpSync(`${cacheFolder()}/${name}`, home.at("cache", name));
    }
    assert.match(packaged("build", "Notes", "--zip", "--dmg").stderr, /warning: "app\.js" refers to "\.\/gone\.js"/);
    output("7zz", ["t", home.at("Notes.zip")]);
    output("7zz", ["t", home.at("Notes.dmg")]);
    assert.equal(json("verify", "Notes.app").ok, true);
    output("zip", ["-qr", "source.zip", "Notes"], { cwd: home.path });
    assert.equal(json("build", "source.zip", "--background-color", "teal").name, "Notes");
    const engines = json("doctor").findings.filter(({ detail }) => detail === "stock, built in");
    assert.deepEqual(engines.map(({ name }) => name.split(" ").at(-1)), ["macos-arm64", "macos-x64", LINUX_TARGET]);
  });
  await t.step("it bundles a back end as the source does, and says what it cannot download", () => {
    assert.equal(packaged("init", "Served", "--backend").code, 0);
    installHono(home.at("Served"));
    Deno.writeTextFileSync(home.at("Served/backend.ts"), 'export { Hono } from "npm:hono";', { append: true });
    assertSameApp(json("build", "Served", "--out", "made").app, build(home.at("Served"), home.at("expected")).app);
    Deno.removeSync(home.at("Served/node_modules"), { recursive: true });
    assertRefused(packaged("build", "Served"), /"hono" is in no node_modules folder\. Run "npm install hono"/);
  });
  await t.step("it makes the same Quick Look extension as the source does", () => {
    writeFiles(home.at("Looked"), {
      "index.html": "<title>Looked</title>",
      "preview.html": '<script type="module">import "./done.js";</script>',
      "done.js": "quicklook.finishedLoading();",
    });
    const flags = ["--target", "macos-arm64", "--files", "md", "--quick-look", "preview.html"];
    const expected = build(home.at("Looked"), home.at("expected"), flags);
    assertSameApp(json("build", "Looked", "--out", "made", ...flags).app, expected.app);
  });
  await t.step("an engine that it lacks is refused with the fix", () => {
    const other = LINUX_TARGET === "linux-x64" ? "linux-arm64" : "linux-x64";
    assertRefused(packaged("build", "site", "--target", other), /none for linux-.*through npm/);
    assertRefused(packaged("build", "site", "--engine", "compiled"), /only the stock engine\. Use --engine auto/);
  });
  await t.step("serve works", async () => {
    const env = { ...withoutNetwork(), HTMLTOAPP_CACHE: home.at("cache"), DENO_DIR: home.at("deno") };
    await assertServes(home, "site", { command: [Deno.execPath(), ...deno, tool.at(SCRIPT_FILE)], env });
  });
  await t.step("selftest and run open real windows", async () => {
    await using desktop = await startDesktop();
    const env = { ...desktop.env, ...withoutNetwork(), DENO_NO_UPDATE_CHECK: "1" };
    const args = [...deno, tool.at(SCRIPT_FILE)];
    const selftest = await new Deno.Command(Deno.execPath(), { args: [...args, "selftest"], env, clearEnv: true })
      .output();
    assert(selftest.success, new TextDecoder().decode(selftest.stdout) + new TextDecoder().decode(selftest.stderr));

    writeFiles(home.path, { "shown/index.html": "<title>Shown</title>" });
    const running = desktop.start(Deno.execPath(), [...args, "run", home.at("shown")], { env });
    await desktop.window("Shown");
    running.kill();
    assert.equal((await running.exited()).code, 0, running.printed.stderr);
  });
  assert.deepEqual(namesIn(tool.path), ["assets", SCRIPT_FILE]);
});
