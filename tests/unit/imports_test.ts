import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { listFiles } from "../../compiler/host/folders.ts";
import { namesIn, PROJECT } from "../support/files.ts";

/** What each top-level folder may import, besides itself. */
const MAY_IMPORT = {
  scripts: ["cli", "tools", "compiler", "common"],
  cli: ["npm", "tools", "compiler", "common"],
  tools: ["compiler", "common"],
  compiler: ["common"],
  runtime: ["bridge", "common"],
  bridge: ["common"],
  common: [],
};

/** Each may import only those after it. docs/architecture.md has the same order. */
const COMPILER_ORDER = [
  "build.ts",
  ...["source", "resources", "plan", "macos/quick_look", "backend", "distribution", "settings", "updates", "notices"],
  ...["engine", "icon", "site", "output", "platforms", "macos", "linux", "zip", "app", "embedded", "host", "bytes"],
  ...["input", "reporting"],
];

/** The only shared files of the tool that may tell one system from another. The rest ask them what a system can do. */
const KNOW_THE_SYSTEMS = [
  "compiler/host/targets.ts",
  "compiler/platforms/mod.ts",
  "scripts/test/left_out.ts",
  "tools/selftest/launcher.ts",
];

/** The same for what runs in an app, apart from the menus and the page's script. */
const KNOW_THE_SYSTEMS_IN_APPS = [
  "common/system/deno/folder_links.ts",
  "common/system/operating_systems.ts",
  "runtime/updater/platforms.ts",
];

const SYSTEM_NAME = '"(darwin|macos|linux|win32|windows)[\\w-]*"';
const COMPARES_A_SYSTEM = `([!=]==|case|With\\(|includes\\() ?${SYSTEM_NAME}|${SYSTEM_NAME} [!=]==`;

function codeOf(file) {
  return Deno.readTextFileSync(join(PROJECT, file)).replace(/^\s*(\/\/|\/?\*).*/gm, "");
}

function importsOf(file) {
  return [...codeOf(file).matchAll(/(?:from |import |import\()"(\.[^"]*)"/g)].map(([, path]) =>
    join(dirname(file), path)
  );
}

/** Each source file with the project's files that it imports, types and `import()` included. */
const imports = new Map(
  Object.keys(MAY_IMPORT).flatMap((folder) => listFiles(PROJECT, `${folder}/`))
    .filter((file) => file.endsWith(".ts")).map((file) => [file, importsOf(file)]),
);
const pairs = [...imports].flatMap(([from, all]) => all.map((to) => [from, to]));

/** One circle for each import that leads back to a file which is being followed. */
function circlesIn(graph) {
  const done = new Set();
  const circles = [];
  function follow(file, path) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    if (path.includes(file) || done.has(file)) return;
    for (const next of graph.get(file) ?? []) follow(next, [...path, file]);
    done.add(file);
  }
  for (const file of graph.keys()) follow(file, []);
  return circles;
}

/** Asserts that no import breaks a rule, and that the rule would catch `example`. */
function assertNone(isForbidden, example) {
  assert.deepEqual([...pairs, example].filter((pair) => isForbidden(...pair)), [example]);
}

Deno.test("no file imports itself in a circle", () => {
  assert.deepEqual(circlesIn(new Map([["a", ["b"]], ["b", ["c"]], ["c", ["b"]]])), ["b > c > b"]);
  assert(imports.get("compiler/platforms/mod.ts").includes("compiler/macos/bundle.ts"));
  assert.deepEqual(circlesIn(imports), []);
});

Deno.test("imports run one way between the top-level folders", () => {
  assertNone((from, to) => {
    const [folder] = from.split("/");
    // The version is read from there.
    return ![folder, "deno.json", ...MAY_IMPORT[folder]].includes(to.split("/")[0]);
  }, ["compiler/build.ts", "runtime/shell/mod.ts"]);
});

Deno.test("a folder of the compiler imports only those below it", () => {
  assert.deepEqual(
    namesIn(join(PROJECT, "compiler")).toSorted(),
    COMPILER_ORDER.filter((name) => !name.includes("/")).sort(),
  );
  const rank = (file) => COMPILER_ORDER.findIndex((name) => `${file}/`.startsWith(`compiler/${name}/`));
  assertNone(
    (from, to) => from.startsWith("compiler/") && to.startsWith("compiler/") && rank(to) < rank(from),
    ["compiler/site/mod.ts", "compiler/settings/mod.ts"],
  );
});

Deno.test("only a few named files of the tool branch on the system", () => {
  const branch = new RegExp(
    `Deno\\.build(?!\\.standalone)|process\\.platform|<System,|PLATFORMS\\.(macos|linux)|${COMPARES_A_SYSTEM}`,
  );
  for (const code of ['os === "linux"', 'target.startsWith("macos")', "Deno.build.os", "Record<System, string>"]) {
    assert.match(code, branch);
  }
  const shared = [...imports.keys()].filter((file) =>
    /^(cli|tools|compiler|scripts)\/(?!(.*\/)?(macos|linux)\/)/.test(file)
  );
  assert.deepEqual(shared.filter((file) => branch.test(codeOf(file))).sort(), KNOW_THE_SYSTEMS);
});

Deno.test("only a few named files of the runtime branch on the system", () => {
  const branch = new RegExp(`${COMPARES_A_SYSTEM}|<SystemName,|import \\{[^}]*\\b(macos|linux)\\b`);
  for (const code of ['os() === "darwin"', "Record<SystemName, string>", "import { macos }"]) {
    assert.match(code, branch);
  }
  const shared = [...imports.keys()].filter((file) => /^(runtime|common)\/(?!(macos|linux|menus)\/)/.test(file));
  assert.deepEqual(shared.filter((file) => branch.test(codeOf(file))).sort(), KNOW_THE_SYSTEMS_IN_APPS);
});

Deno.test("the runtime reaches Deno only through common/system/mod.ts, but for the back end and serve", () => {
  const isImplementation = (file) => file.startsWith("common/system/deno/");
  assertNone(
    (from, to) => isImplementation(to) && !isImplementation(from) && from !== "common/system/mod.ts",
    ["runtime/files/mod.ts", "common/system/deno/fs.ts"],
  );

  const mayUseDeno = (file) => isImplementation(file) || /^runtime\/(backend\/(process|worker)|browser)\//.test(file);
  const portable = new Set([...imports.keys()].filter((file) => file.startsWith("runtime/") && !mayUseDeno(file)));
  for (const file of portable) {
    for (const next of imports.get(file) ?? []) if (!mayUseDeno(next)) portable.add(next);
  }
  assert(portable.has("common/site/archive.ts") && portable.has("common/system/interface/threads.ts"));

  const usesDeno = new RegExp(
    `\\bDeno\\b|"node:|import\\.meta|globalThis\\.process|WorkerGlobalScope|\\bAtomics\\.|` +
      `new (Worker|MessageChannel|BroadcastChannel|SharedArrayBuffer|\\w+ompressionStream)\\(|` +
      `(await|return|=>?) (fetch|import)\\(|(?<![\\w./])(Buffer|process)\\.\\w`,
  );
  for (const code of ["Deno.pid", '"node:zlib"', "await fetch(url)", "new Worker(url)", "Buffer.from", "process.env"]) {
    assert.match(code, usesDeno);
  }
  assert.deepEqual([...portable].filter((file) => usesDeno.test(codeOf(file))), []);
});

Deno.test("the core knows no toolkit, and the app knows its windows only by their interface", () => {
  const isToolkit = (file) => /^runtime\/(browser|ffi|linux|macos|webkit)\//.test(file);
  assertNone((from, to) => isToolkit(to) && !isToolkit(from), ["runtime/app/mod.ts", "runtime/linux/gtk.ts"]);
  assertNone(
    (from, to) => from.includes("/app/") && to.includes("/window/"),
    ["runtime/app/mod.ts", "runtime/window/mod.ts"],
  );
});

Deno.test("no folder of source or tests has more than 25 loose files", () => {
  const files = [...imports.keys(), ...listFiles(PROJECT, "tests/")];
  const crowded = [...Map.groupBy(files, dirname)].filter(([, inside]) => inside.length > 25);
  assert.deepEqual(crowded.map(([folder]) => folder), []);
});
