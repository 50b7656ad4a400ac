/** `deno task test` and `test:slow`: every test on Linux, and on a Mac those that need nothing from Linux. */
import { isInside } from "../../common/paths.ts";
import { parseArguments } from "./arguments.ts";
import { installsPackages, type LeftOut, leftOutOn } from "./left_out.ts";
import { killRunningFiles, runFile, runInPool } from "./pool.ts";
import { type FileResult, printFile, printSummary, resultOf } from "./report.ts";
import { makeRunFolder, OPTIMIZED_WEBASSEMBLY, removeRunFolder } from "./run_folder.ts";
import { ARM64_FOLDER, selectFiles, testFilesAt } from "./selection.ts";

const ARM64_PACKAGES = ["python-apt-common", "qemu-user"];
/** This config adds the packages that only tests need. */
const CONFIG = `--config=${import.meta.dirname}/../../tests/deno.dev.json`;
const WARM_UP = "tests/support/programs/warm_up.ts";
/** The exit code for each signal is the one that a shell reports for a program which that signal has ended. */
const SIGNAL_EXIT_CODES = [["SIGHUP", 129], ["SIGINT", 130], ["SIGTERM", 143]] as const;

function checkPaths(paths: string[]): void {
  const empty = paths.find((path) => testFilesAt(path).length === 0);
  if (empty === undefined) return;
  console.error(`There is no test file at "${empty}". Name a file or a folder in tests/.`);
  Deno.exit(1);
}

async function installPackages(files: string[]): Promise<void> {
  const more = files.some((file) => isInside(ARM64_FOLDER, file)) ? ARM64_PACKAGES : [];
  const { code } = await new Deno.Command("sh", { args: ["scripts/install_test_packages.sh", ...more] }).spawn().status;
  if (code !== 0) Deno.exit(code);
}

/** However the task ends, it leaves no program running and no temporary file. */
function cleanUpOnExit(folder: string): void {
  addEventListener("unload", () => {
    killRunningFiles();
    removeRunFolder(folder);
  });
  for (const [signal, code] of SIGNAL_EXIT_CODES) Deno.addSignalListener(signal, () => Deno.exit(code));
}

/** A failure stops nothing: the tests that need what is missing will fail by themselves. */
async function warmUp(files: string[], folder: string): Promise<void> {
  console.log("Filling the caches. The first time, this downloads npm packages and engines.\n");
  const { ending, output } = await runFile(WARM_UP, ["run", "-A", WARM_UP, ...files], folder);
  if (ending !== 0) console.log(`The caches could not be filled:\n${output}`);
}

async function runTests(files: string[], flags: string[], folder: string): Promise<FileResult[]> {
  const results: FileResult[] = [];
  await runInPool(files, async (file) => {
    const args = ["test", "-A", "--no-check", CONFIG, "--permit-no-files", OPTIMIZED_WEBASSEMBLY, file, ...flags];
    const result = resultOf(await runFile(file, args, folder));
    results.push(result);
    printFile(result, `${results.length}/${files.length}`);
  });
  return results;
}

function printLeftOut(leftOut: LeftOut[]): void {
  if (leftOut.length === 0) return;
  console.log("Left out on this Mac. Debian and Ubuntu run them all:");
  for (const { path, test, reason } of leftOut) {
    const what = test ? `${path}, "${test}..."` : path;
    console.log(`  ${what}: ${reason}`);
  }
  console.log("To try a real app on this Mac, run: deno run -A main.ts selftest");
}

const start = performance.now();
const task = parseArguments(Deno.args);
checkPaths(task.paths);
const selected = selectFiles(task);
const leftOut = leftOutOn().filter(({ path }) => selected.some((file) => isInside(path, file)));
const files = selected.filter((file) => !leftOut.some(({ path, test }) => !test && isInside(path, file)));
const preload = leftOut.some(({ test }) => test) ? [`--preload=${import.meta.resolve("./ignore_left_out.ts")}`] : [];

if (installsPackages()) await installPackages(files);
const folder = makeRunFolder();
cleanUpOnExit(folder);
if (files.length > 1) await warmUp(files, folder);
const results = await runTests(files, [...preload, ...task.flags], folder);
const hasPassed = printSummary(results, performance.now() - start);
printLeftOut(leftOut);
Deno.exit(hasPassed ? 0 : 1);
