import assert from "node:assert/strict";
import { DENO_ARGUMENTS, DENO_SWITCHES, IGNORED_VARIABLES } from "../../../compiler/app/stock_launch.ts";
import { bytesOf } from "../../../compiler/bytes/binary.ts";
import { stockBinary } from "../../../compiler/engine/stock.ts";
import { BOOT_SOURCE_FLAGS, buildBootLibraries } from "../../../scripts/macos/build_boot_library.ts";
import { PROJECT, tempFolder, writeFiles } from "../../support/files.ts";
import { output, run } from "../../support/process.ts";

/** Gives the boot library libSystem's three accessors, and prints what `main` would then be given. */
const HOST = `
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
extern char **environ;
static int count; static char **values;
__attribute__((constructor(101))) static void start(int argc, char **argv) { count = argc; values = argv; }
int *_NSGetArgc(void) { return &count; }
char ***_NSGetArgv(void) { return &values; }
int _NSGetExecutablePath(char *buffer, unsigned *size) { strncpy(buffer, values[0], *size); return 0; }
int main(void) {
  for (int i = 0; i < count; i++) puts(values[i]);
  puts(values[count] ? "unterminated" : "end");
  for (char **variable = environ; *variable; variable++) puts(*variable);
  puts(getcwd(0, 0));
  return 0;
}`;

Deno.test("the committed boot libraries are what their source builds", () => {
  using folder = tempFolder();
  buildBootLibraries(folder.path);
  for (const name of ["libboot-arm64.dylib", "libboot-x64.dylib"]) {
    output("cmp", [folder.at(name), `${PROJECT}/compiler/macos/boot/${name}`]);
  }
});

Deno.test("deno reads its arguments through the calls that the boot library changes", async () => {
  using folder = tempFolder();
  for (const arch of ["arm64", "x64"]) {
    writeFiles(folder.path, { [arch]: bytesOf(await stockBinary({ os: "macos", arch })) });
    const imports = output("llvm-nm-19", ["--undefined-only", folder.at(arch)]).split("\n");
    for (const name of ["__NSGetArgc", "__NSGetArgv", "_realpath$DARWIN_EXTSN"]) assert(imports.includes(name), name);
  }
});

Deno.test("the boot library, built for Linux, puts the runtime before the user's arguments and tidies the rest", () => {
  const contents = "My 读书.app/Contents";
  using folder = tempFolder({
    "host.c": HOST,
    [`${contents}/Resources/runtime.js`]: "",
    [`${contents}/MacOS/.keep`]: "",
    link: { link: `${contents}/MacOS/App` },
  });
  output("clang-19", [
    "-fuse-ld=lld",
    folder.at("host.c"),
    ...BOOT_SOURCE_FLAGS,
    "-o",
    folder.at(contents, "MacOS/App"),
  ]);
  const env = Object.fromEntries([...IGNORED_VARIABLES, "KEPT"].map((name) => [name, "x"]));
  const options = { env, clearEnv: true, cwd: folder.path };
  assert.deepEqual(output(folder.at("link"), ["a b.txt", "--help"], options).split("\n"), [
    folder.at("link"),
    ...DENO_ARGUMENTS,
    folder.at(contents, "Resources/runtime.js"),
    ...["a b.txt", "--help", "end"],
    "KEPT=x",
    ...DENO_SWITCHES.map((name) => `${name}=1`),
    folder.path,
  ]);
  const inLostFolder = 'mkdir gone && cd gone && rmdir ../gone && exec "$0"';
  assert.match(output("sh", ["-c", inLostFolder, folder.at("link")], { cwd: folder.path }), /\n\/$/);

  Deno.removeSync(folder.at(contents, "Resources/runtime.js"));
  const damaged = run(folder.at("link"), []);
  assert.deepEqual([damaged.code, damaged.stdout], [1, ""]);
  assert.match(damaged.stderr, /runtime\.js is missing/);
});
