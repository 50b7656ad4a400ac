/** Fills the caches for the test files that are its arguments. Files that start at once would each do this work. */
import { build, LINUX_TARGET } from "../cli.ts";
import { tempFolder } from "../files.ts";
import { output } from "../process.ts";

/** The folders whose tests build apps, and for which targets. */
const TARGETS = {
  "tests/browser/": [LINUX_TARGET],
  "tests/cli/": [LINUX_TARGET, "macos-universal"],
  "tests/docs/": [LINUX_TARGET],
  "tests/faults/": [LINUX_TARGET, "macos-universal"],
  "tests/window/": [LINUX_TARGET],
};

const files = Deno.args;
output(Deno.execPath(), ["cache", "--no-check", "--config=tests/deno.dev.json", "main.ts", ...files]);

using folder = tempFolder({ "site/index.html": "<title>Notes</title>" });
const needed = Object.entries(TARGETS).filter(([path]) => files.some((file) => file.startsWith(path)));
for (const target of new Set(needed.flatMap(([, targets]) => targets))) {
  build(folder.at("site"), folder.at("out"), ["--target", target]);
}
