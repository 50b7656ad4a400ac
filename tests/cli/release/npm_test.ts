/** Installs the package as a user would, outside the checkout, and uses it through Node alone. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { DENO_VERSION } from "../../../compiler/engine/stock.ts";
import project from "../../../deno.json" with { type: "json" };
import manifest from "../../../package.json" with { type: "json" };
import { crossCheck } from "../../support/bundles.ts";
import { cacheWithoutVerdicts } from "../../support/caches.ts";
import { assertRefused, CLI_ENV } from "../../support/cli.ts";
import { namesIn, PROJECT, tempFolder, writeFiles } from "../../support/files.ts";
import { TEST_ONLY_PACKAGES } from "../../support/packages.ts";
import { output, run } from "../../support/process.ts";
import { assertServes } from "../../support/serve.ts";

const USER_FILES = {
  "user/site/index.html": '<title>Notes</title><img src="gone.png">',
  "user/preview.html": '<script type="module">quicklook.finishedLoading();</script>',
  "user/package.json": { private: true, type: "module" },
  // The user's own settings for Deno must not reach the tool.
  "user/deno.json": { imports: { commander: "./absent.js" }, nodeModulesDir: "manual" },
};
const NPM_INSTALL = ["install", "--no-audit", "--no-fund", "--prefer-offline"];

/** Without the cached runtime, so that the installed copy has to bundle its own. */
function environmentIn(folder) {
  Deno.mkdirSync(CLI_ENV.HTMLTOAPP_CACHE, { recursive: true });
  const engines = namesIn(CLI_ENV.HTMLTOAPP_CACHE).filter((name) => name.startsWith("deno-"));
  writeFiles(
    folder.at("cache"),
    Object.fromEntries(engines.map((name) => [name, { link: join(CLI_ENV.HTMLTOAPP_CACHE, name) }])),
  );
  return { cwd: folder.at("user"), env: { ...CLI_ENV, HTMLTOAPP_CACHE: folder.at("cache") } };
}

function assertBuilds(command, options) {
  assert.equal(output(command, ["--version"], options), project.version);
  const { app } = JSON.parse(output(command, ["build", "site", "--json"], options));
  output(command, ["verify", app], options);
  crossCheck(app);
  assertRefused(run(command, ["build", "absent"], options), /does not exist/);
}

function assertNoTestPackagesIn(denoDir) {
  const registries = namesIn(join(denoDir, "npm")).map((name) => join(denoDir, "npm", name));
  const isDownloaded = (name) => registries.some((registry) => existsSync(join(registry, name)));
  assert(isDownloaded("commander"));
  assert.deepEqual(TEST_ONLY_PACKAGES.filter(isDownloaded), []);
}

Deno.test("a first build in a clone downloads no test package", () => {
  using folder = tempFolder(USER_FILES);
  const env = { ...environmentIn(folder).env, DENO_DIR: folder.at("deno") };
  output(Deno.execPath(), ["task", "build", folder.at("user/site"), "--out", folder.at("out")], { cwd: PROJECT, env });
  assertNoTestPackagesIn(env.DENO_DIR);
});

Deno.test("package.json agrees with the project on its version and on Deno's", () => {
  assert.equal(manifest.version, project.version);
  assert.equal(manifest.optionalDependencies.deno, DENO_VERSION);
});

Deno.test("installed from the tarball", async (t) => {
  using folder = tempFolder(USER_FILES);
  const options = environmentIn(folder);
  const command = folder.at("user/node_modules/.bin/htmltoapp-deno");
  output("npm", ["pack", "--pack-destination", folder.path], { cwd: PROJECT });
  output("npm", [...NPM_INSTALL, "--ignore-scripts", folder.at(`htmltoapp-deno-${project.version}.tgz`)], options);

  await t.step("the command builds an app", () => assertBuilds(command, options));
  await t.step("it serves a site", () => assertServes(folder, "user/site", { command: [command], env: options.env }));
  await t.step("it builds an app with a back end", () => {
    output(command, ["init", "served", "--backend"], options);
    const { app, backend } = JSON.parse(output(command, ["build", "served", "--json"], options));
    assert.equal(backend.name, "backend.ts");
    output(command, ["verify", app], options);
  });
  await t.step("it builds an app with Quick Look", () => {
    const flags = ["--target", "macos-arm64", "--files", "md", "--quick-look", "preview.html", "--json"];
    const { app, quickLook } = JSON.parse(output(command, ["build", "site", "--out", "looked", ...flags], options));
    assert.equal(quickLook.page, "preview.html");
    output(command, ["verify", app], options);
  });
  await t.step("it builds after Deno's cache is cleared, while its own is warm", () => {
    writeFiles(options.cwd, { "icon.svg": '<svg viewBox="0 0 9 9"><text y="7" font-size="7">A\u{1F30D}</text></svg>' });
    const cleared = { ...options, env: { ...options.env, DENO_DIR: folder.at("cleared") } };
    // Between them, these read every kind of data file that comes from a package.
    const flags = ["--target", "macos-arm64", "--files", "md", "--quick-look", "preview.html", "--icon", "icon.svg"];
    Deno.writeTextFileSync(folder.at("user/served/backend.ts"), "\n// Changed.\n", { append: true });
    const { app } = JSON.parse(
      output(command, ["build", "served", "--out", "later", "--zip", "--json", ...flags], cleared),
    );
    output(command, ["verify", app], options);
  });
  await t.step("that build downloaded no test package", () => assertNoTestPackagesIn(folder.at("cleared")));
  await t.step("init and the selftest find their files", () => {
    output(command, ["init", "new"], options);
    assert(namesIn(folder.at("user/new")).includes("htmltoapp.d.ts"));
    const site = "tools/selftest/site";
    assert.deepEqual(namesIn(folder.at("user/node_modules/htmltoapp-deno", site)), namesIn(join(PROJECT, site)));
  });
  await t.step("a Node script builds, hears warnings and catches errors", () => {
    writeFiles(options.cwd, {
      "script.js": `
        import { existsSync } from "node:fs";
        import { build, BuildError, InputError } from "htmltoapp-deno";
        const warnings = [];
        const { name, files, app } = await build({ source: "site", name: "-a b", files: ["md"] }, { onWarning: (text) => warnings.push(text) });
        const error = await build({ source: "site", width: 1 }).catch((error) => error);
        const carried = ["htmltoapp.d.ts", "htmltoapp.schema.json"].map((file) => existsSync(new URL(import.meta.resolve("htmltoapp-deno/" + file))));
        console.log(JSON.stringify([name, files, existsSync(app), warnings.length, error instanceof InputError && error instanceof BuildError, carried]));`,
    });
    assert.deepEqual(JSON.parse(output("node", ["script.js"], options)), ["-a b", ["md"], true, 1, true, [true, true]]);
  });
  await t.step("its types accept good code and reject bad", () => {
    const check = (code) => {
      writeFiles(options.cwd, {
        "typed.ts": `/// <reference types="htmltoapp-deno/page" />\nimport { build } from "htmltoapp-deno";\n${code}`,
      });
      return run(Deno.execPath(), ["check", "typed.ts"], options);
    };
    const good = check(
      'const zip: string | undefined = (await build({ source: "s", zip: true })).zip; HTMLtoApp.setBadge(zip);',
    );
    assert.equal(good.code, 0, good.stderr);
    assert.match(check('await build({ source: "s", target: "windows" });').stderr, /"windows"' is not assignable/);
  });
});

Deno.test("installed globally from a git URL, the command builds an app", () => {
  using folder = tempFolder(USER_FILES);
  // A commit of the working tree, so that the test sees changes that are not committed yet.
  const git = (...args) => output("git", ["--git-dir", folder.at("tool.git"), ...args], { cwd: PROJECT });
  output("git", ["init", "--quiet", "--bare", folder.at("tool.git")]);
  git("--work-tree", PROJECT, "add", "--all");
  git(
    "--work-tree",
    PROJECT,
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "--no-gpg-sign",
    "-m",
    "Test",
  );
  // The cached runtime fits only if this copy has all the same source. Otherwise it has to bundle its own.
  const options = {
    cwd: folder.at("user"),
    env: { ...CLI_ENV, HTMLTOAPP_CACHE: cacheWithoutVerdicts(folder.at("cache")) },
  };
  output(
    "npm",
    [...NPM_INSTALL, "--global", "--prefix", folder.at("global"), `git+file://${folder.at("tool.git")}`],
    options,
  );
  assertBuilds(folder.at("global/bin/htmltoapp-deno"), options);
});

Deno.test("linked to a clone, the command uses the same Deno from PATH, or says how to install", () => {
  using folder = tempFolder(USER_FILES);
  const options = environmentIn(folder);
  const [{ files }] = JSON.parse(output("npm", ["pack", "--dry-run", "--json"], { cwd: PROJECT }));
  const clone = folder.at("clone");
  writeFiles(clone, Object.fromEntries(files.map(({ path }) => [path, Deno.readFileSync(join(PROJECT, path))])));
  const install = (...flags) =>
    output("npm", [...NPM_INSTALL, "--global", "--prefix", folder.at("global"), ...flags, "."], { cwd: clone });
  const version = () =>
    run(folder.at("global/bin/htmltoapp-deno"), ["--version"], {
      ...options,
      env: { ...options.env, PATH: folder.at("bin") },
    });
  writeFiles(folder.path, { "bin/node": { link: output("node", ["-p", "process.execPath"]) } });

  install();
  assertRefused(version(), /npm linked this command to .*npm install --global --install-links \./, 1);
  writeFiles(folder.path, { "bin/deno": { link: Deno.execPath() } });
  assert.equal(version().stdout, `${project.version}\n`);
  Deno.removeSync(folder.at("bin/deno"));
  install("--install-links");
  assert.equal(version().stdout, `${project.version}\n`);
});
