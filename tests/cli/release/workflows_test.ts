import assert from "node:assert/strict";
import { join } from "node:path";
import { validateAction, validateWorkflow } from "@action-validator/core";
import { parse } from "yaml";
import { DENO_VERSION } from "../../../compiler/engine/stock.ts";
import project from "../../../deno.json" with { type: "json" };
import { namesIn, PROJECT, tempFolder } from "../../support/files.ts";
import { output } from "../../support/process.ts";

const FOLDER = join(PROJECT, ".github/workflows");
const workflows = namesIn(FOLDER).map((name) => [name, Deno.readTextFileSync(join(FOLDER, name))]);
const action = Deno.readTextFileSync(join(PROJECT, "action.yml"));

Deno.test("each workflow fits GitHub's schema, and runs only tasks that exist", () => {
  assert(workflows.length > 0);
  for (const [name, text] of workflows) {
    assert.deepEqual(validateWorkflow(text).errors, [], name);
    for (const [, task] of text.matchAll(/deno task ([\w:]+)/g)) assert(task in project.tasks, `${name}: ${task}`);
  }
});

Deno.test("on a Mac selftest comes first, on macOS 26 too, and its failure does not hide the tests", () => {
  const { strategy, steps } = parse(Deno.readTextFileSync(join(FOLDER, "test.yml"))).jobs.macos;
  assert(strategy.matrix.runner.includes("macos-26"));
  const [first, ...later] = steps.filter(({ run }) => run);
  assert.match(first.run, /main\.ts selftest$/);
  for (const task of ["test", "test:slow"]) assert(later.some(({ run }) => run === `deno task ${task}`), task);
  for (const step of later) assert.match(step.if, /!cancelled\(\)/);
});

Deno.test("every action is at a version that runs on Node 24", () => {
  // The first such major version, by the `runs.using` of each action's own action.yml.
  const oldest = {
    "actions/checkout": 5,
    "actions/upload-artifact": 6,
    "actions/download-artifact": 7,
    "denoland/setup-deno": 2,
  };
  const texts = [action, ...workflows.flat(), Deno.readTextFileSync(join(PROJECT, "docs/action.md"))];
  const uses = [...texts.join("\n").matchAll(/uses: (?!OWNER)(\S+)@v(\d+)/g)];
  assert(uses.length > 0);
  for (const [line, name, major] of uses) assert(Number(major) >= oldest[name], line);
});

Deno.test("the docs' workflows are whole, and use only what the action has", () => {
  const { inputs, outputs } = parse(action);
  for (const page of ["docs/action.md", "docs/updates.md"]) {
    const [, text] = /```yaml\n([^]*?)```/.exec(Deno.readTextFileSync(join(PROJECT, page)));
    assert.deepEqual(validateWorkflow(text).errors, [], page);
    const { on, permissions, jobs } = parse(text);
    assert.deepEqual([on.push.tags, permissions], [["v*"], { contents: "write" }]);
    for (const name of Object.keys(jobs.release.steps.find(({ id }) => id === "app").with)) {
      assert(name in inputs, name);
    }
    for (const [, name] of text.matchAll(/steps\.app\.outputs\.([\w-]+)/g)) assert(name in outputs, name);
  }
});

Deno.test("the schema check rejects a misspelt key", () => {
  assert.notDeepEqual(validateWorkflow(workflows[0][1].replace("runs-on", "run-on")).errors, []);
});

Deno.test("action.yml fits GitHub's schema, and hands every input to its build step", () => {
  assert.deepEqual(validateAction(action).errors, []);
  const { inputs, runs } = parse(action);
  const { env } = runs.steps.find(({ id }) => id === "build");
  assert.deepEqual(Object.values(env), Object.keys(inputs).map((name) => `\${{ inputs.${name} }}`));
});

Deno.test("no script has an expression spliced into it, each passes shellcheck, and all name one Deno", () => {
  const jobs = [parse(action).runs, ...workflows.flatMap(([, text]) => Object.values(parse(text).jobs))];
  const scripts = jobs.flatMap(({ steps }) => steps.flatMap(({ run }) => run ?? []));
  for (const script of scripts) assert(!script.includes("${{"), script);
  using folder = tempFolder({ ...scripts });
  output("shellcheck", ["--shell=bash", ...namesIn(folder.path)], { cwd: folder.path });
  const versions = [action, ...workflows.flat()].join("\n").match(/(?<=deno@|deno-version: )\d\S+/g);
  assert.deepEqual([...new Set(versions)], [DENO_VERSION]);
});
