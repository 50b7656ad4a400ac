/** Runs the steps of action.yml as a runner would. Signing meets recording stand-ins. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { parse } from "yaml";
import { assertSameApp } from "../../support/bundles.ts";
import { useSmallMacEngines } from "../../support/caches.ts";
import { cli, CLI_ENV, pretending } from "../../support/cli.ts";
import { namesIn, PROJECT, tempFolder } from "../../support/files.ts";
import { output, run } from "../../support/process.ts";
import { IDENTITY_HASH, standIns } from "../stand_ins.ts";

await useSmallMacEngines();

const action = parse(Deno.readTextFileSync(join(PROJECT, "action.yml")));
const WORKSPACE = { "work/site/index.html": '<title>Notes</title><img src="a%0A::error::b.png">', "tmp/.keep": "" };
const SECRETS = {
  certificate: `${btoa("the p12 file").replace(/.{8}/, "$&\n")}\n`,
  "certificate-password": "hunter2",
  "notary-key": "the p8 file",
  "notary-key-id": "KEY",
  "notary-issuer": "ISSUER",
};

/** The expressions that action.yml uses are also JavaScript, once each path is looked up. */
function evaluate(expression, context) {
  const lookUp = (path) => JSON.stringify(path.split(".").reduce((value, key) => value?.[key], context) ?? "");
  return (0, eval)(expression.replace(/\b(inputs|runner|steps)(\.[\w-]+)+/g, lookUp));
}

/** `substitute` may give a step another script. */
function runAction(folder, given, env = {}, substitute = ({ run }) => run) {
  const inputs = {
    ...Object.fromEntries(Object.entries(action.inputs).map(([name, input]) => [name, input.default])),
    ...given,
  };
  const context = { inputs, runner: { os: "Linux" }, steps: {} };
  const expand = (values) =>
    Object.fromEntries(
      Object.entries(values).map(([name, text]) => [
        name,
        text.replace(/\$\{\{(.+?)\}\}/g, (_, code) => evaluate(code, context)),
      ]),
    );
  const runner = { GITHUB_ACTION_PATH: PROJECT, GITHUB_OUTPUT: folder.at("output"), RUNNER_TEMP: folder.at("runner") };
  let log = "";
  for (const step of action.runs.steps.filter((step) => evaluate(step.if ?? "true", context))) {
    Deno.writeTextFileSync(runner.GITHUB_OUTPUT, "");
    const { code, stdout, stderr } = run(step.shell, [
      "--noprofile",
      "--norc",
      "-eo",
      "pipefail",
      "-c",
      substitute(step),
    ], {
      cwd: folder.at("work"),
      env: { ...CLI_ENV, ...runner, ...env, ...expand(step.env ?? {}), ...step.id && { TMPDIR: folder.at("tmp") } },
    });
    log += stdout + stderr;
    if (code !== 0) return { code, log };
    const written = [...Deno.readTextFileSync(runner.GITHUB_OUTPUT).matchAll(/^([\w-]+)<<(.+)\n([^]*?)\n\2$/gm)];
    context.steps[step.id] = { outputs: Object.fromEntries(written.map(([, name, , value]) => [name, value])) };
  }
  return {
    code: 0,
    log,
    outputs: expand(Object.fromEntries(Object.entries(action.outputs).map(([name, { value }]) => [name, value]))),
  };
}

Deno.test("the action", async (t) => {
  using folder = tempFolder(WORKSPACE);
  const signingWith = (inputs, more = {}, substitute) => {
    const tools = standIns(folder);
    const env = { ...tools.env, PATH: `${tools.env.PATH}:${Deno.env.get("PATH")}`, ...more };
    const result = runAction(folder, { target: "macos-arm64", ...inputs }, env, substitute);
    assert.doesNotMatch(result.log, /hunter2|the p8 file/);
    assert.deepEqual(namesIn(folder.at("tmp")).filter((name) => name.startsWith("htmltoapp")), []);
    return { ...result, ...tools };
  };
  const onMac = ({ id, run }) =>
    id ? run.replace("--frozen", `--frozen ${pretending("darwin").map((word) => `'${word}'`).join(" ")}`) : run;

  await t.step("turns site/ into a zipped app, and takes its inputs as text", () => {
    const name = `$(touch x) "a" 'b' \`c\``;
    const { code, log, outputs } = runAction(folder, { name, "app-version": "v2.1.0", out: "-o" });
    assert.equal(code, 0, log);
    const stem = folder.at("work/-o", name);
    assert.deepEqual(outputs, {
      app: `${stem}.app`,
      zip: `${stem}.zip`,
      dmg: "",
      "update-data": "",
      "update-feed": "",
      name,
      version: "2.1.0",
      signing: "ad-hoc",
    });
    assert.deepEqual(namesIn(folder.at("work")), ["-o", "site"]);
    assert.match(log, /^::warning::"index\.html" refers to "a%250A::error::b\.png"/m);
    output("unzip", ["-q", outputs.zip, "-d", folder.at("copy")]);
    assertSameApp(folder.at("copy", `${name}.app`), outputs.app);
  });
  await t.step("takes the update key as a secret, and outputs the update's files", () => {
    cli(["keygen", folder.at("update.key")]);
    const key = Deno.readTextFileSync(folder.at("update.key")).trim();
    const inputs = { "update-url": "https://example.com/notes", "update-key": key, id: "a.b", out: "u", zip: "false" };
    const { code, log, outputs } = signingWith(inputs);
    assert.equal(code, 0, log);
    assert(!log.includes(key.split("\n")[2]));
    const names = ["a.b-macos-arm64-1.0.0.update.data", "a.b-macos-arm64.update.json"];
    assert.deepEqual([outputs["update-data"], outputs["update-feed"]], names.map((name) => folder.at("work/u", name)));
    assert.deepEqual(namesIn(folder.at("work/u")), ["Notes.app", ...names]);
  });
  await t.step("notarizes on Linux", () => {
    const { code, log, outputs, commands, record } = signingWith(SECRETS);
    assert.equal(code, 0, log);
    assert.equal(commands()[0], "rcodesign encode-app-store-connect-api-key -o key.json ISSUER KEY key.p8");
    assert.deepEqual([record("p12"), record("password")], ["the p12 file", "hunter2\n"]);
    assert.equal(output("unzip", ["-p", outputs.zip, "*/Contents/CodeResources"]), "ticket");
  });
  await t.step("notarizes on a Mac, from a keychain that it then deletes", () => {
    const { code, log, commands } = signingWith({ ...SECRETS, zip: "False" }, {}, onMac);
    assert.equal(code, 0, log);
    const expected = [
      "security import identity.p12 -k signing.keychain-db",
      "security list-keychains -d user -s signing.keychain-db login.keychain-db",
      "store-credentials htmltoapp-action --key key.p8 --key-id KEY --issuer ISSUER --keychain signing.keychain-db",
      `--keychain signing.keychain-db --sign ${IDENTITY_HASH} Notes.app`,
      "submit upload.zip --keychain-profile htmltoapp-action --keychain signing.keychain-db",
      "security delete-keychain signing.keychain-db$",
    ];
    assert.match(commands().join("\n"), new RegExp(expected.join("[^]*")));
  });
  await t.step("fails on a Mac without showing the password, and still deletes the keychain", () => {
    const { code, log, commands } = signingWith(SECRETS, { STAND_IN_FAILS: "import" }, onMac);
    assert.equal(code, 1);
    assert.match(log, /^::error::"security import" failed.*-P \*\*\*/m);
    assert.match(commands().at(-1), /delete-keychain/);
  });
  await t.step("deletes the keychain when the job is cancelled", () => {
    // A runner signals only the step's own process, here once codesign is at work.
    const cancel = `(until [ -s "$STAND_IN_RECORDS/hanging" ]; do sleep 0.05; done; kill -INT $$) > /dev/null 2>&1 &`;
    const cancelled = (step) => step.id ? `${cancel}\n${onMac(step)}` : step.run;
    const { code, commands } = signingWith(SECRETS, { STAND_IN_FAILS: "hang-codesign" }, cancelled);
    assert.equal(code, 130);
    assert.deepEqual(commands().slice(-2).map((line) => line.split(" ")[0]), ["codesign", "security"]);
    assert.match(commands().at(-1), /delete-keychain/);
  });
  await t.step("refuses a missing secret or a bad input", () => {
    const cases = [
      [{ ...SECRETS, certificate: "" }, /needs the input certificate/],
      [{ ...SECRETS, "notary-issuer": "" }, /needs the input notary-issuer/],
      [{ certificate: "-----BEGIN" }, /not base64/],
      [{ "update-url": "https://example.com/" }, /need the input update-key/],
      [{ zip: "yes" }, /"yes" for the input zip/],
    ];
    for (const [inputs, message] of cases) {
      const { code, log, calls } = signingWith(inputs);
      assert.deepEqual([code, calls()], [2, []]);
      assert.match(log, message);
    }
  });
});
