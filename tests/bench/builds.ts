import { join } from "node:path";
import { writeAll } from "../../common/system/file_io.ts";
import { stockBinary } from "../../compiler/engine/stock.ts";
import { build, CLI, CLI_ENV } from "../support/cli.ts";
import { fixture, tempFolder, writeFiles } from "../support/files.ts";
import { output } from "../support/process.ts";
import { alternate, amount, printRatio, printRow } from "./measure.ts";

const MAX_MEGABYTES = 250;

/** A whole process's time in milliseconds, and its peak memory in megabytes. */
function timed(folder, ...command) {
  const start = performance.now();
  output("/usr/bin/time", ["-f", "%M", "-o", folder.at("peak"), ...command], { env: CLI_ENV });
  return { time: performance.now() - start, memory: Number(Deno.readTextFileSync(folder.at("peak"))) * 1024 / 1e6 };
}

const timedBuild = (folder, site, ...flags) =>
  timed(folder, Deno.execPath(), ...CLI, "build", site, "--out", folder.at("out"), "--target", "macos-arm64", ...flags);

export function writeManyFiles(site, count) {
  for (let index = 0; index < count; index++) {
    writeFiles(site, { [`assets/${index % 100}/file-${index}.js`]: `// ${index}\n`.repeat(300) });
  }
}

export function writeRandomFile(path, megabytes) {
  const chunk = Uint8Array.from({ length: 1e6 }, () => Math.random() * 256);
  using file = Deno.createSync(path);
  for (let count = 0; count < megabytes; count++) writeAll(file, chunk);
}

export async function smallBuild() {
  using folder = tempFolder();
  const engine = (await stockBinary({ os: "macos", arch: "arm64" })).rest.path;
  using zipFolder = tempFolder();
  let version = 0;
  const { ours, zipped, baseline } = await alternate(15, {
    ours: () => timedBuild(folder, fixture("fractals")),
    // A new version each time, so that the signature changes as it does in a real rebuild.
    zipped: () => timedBuild(zipFolder, fixture("fractals"), "--zip", "--app-version", String(version++)),
    baseline: () => timed(folder, "sh", "-c", 'cp "$0" "$1" && openssl dgst -sha256 "$0"', engine, folder.at("copy")),
  });
  printRatio("Warm build of a small site", "ms", ours.time, "`cp` and `openssl dgst`", baseline.time, { most: 2.5 });
  printRatio("A rebuild with `--zip`", "ms", zipped.time, "the same", baseline.time, { most: 4 });
}

async function scaling(smallName, largeName, fill) {
  using folder = tempFolder({ "small/index.html": "<title>Small</title>", "large/index.html": "<title>Large</title>" });
  fill(folder.at("small"), 1);
  fill(folder.at("large"), 10);
  const { small, large } = await alternate(3, {
    small: () => timedBuild(folder, folder.at("small")),
    large: () => timedBuild(folder, folder.at("large")),
  });
  printRatio(`Build of ${largeName}`, "ms", large.time, smallName, small.time, { most: 10 });
  printRow(
    "The same, peak memory",
    amount(large.memory, "MB"),
    `${amount(small.memory, "MB")}, ${smallName}`,
    "",
    `${MAX_MEGABYTES} MB`,
    large.memory <= MAX_MEGABYTES,
  );
}

export async function largeBuilds() {
  await scaling("1,000 files", "10,000 files", (site, scale) => writeManyFiles(site, 1000 * scale));
  await scaling("200 MB", "2 GB", (site, scale) => writeRandomFile(join(site, "film.bin"), 200 * scale));
}

export function sizes() {
  using folder = tempFolder();
  for (const target of ["macos-arm64", "macos-x64", "macos-universal"]) {
    const { size, zip } = build(fixture("fractals"), folder.at(target), ["--target", target, "--zip"]);
    printRow(
      `Size of a ${target} app`,
      `${amount(size / 1e6, "MB")}; zipped ${amount(Deno.statSync(zip).size / 1e6, "MB")}`,
    );
  }
}
