/** Rebuilds the committed boot libraries, or writes them to the folder given as an argument. Needs clang and lld 19. */
import { join } from "node:path";
import { DENO_ARGUMENTS, DENO_SWITCHES } from "../../compiler/app/stock_launch.ts";
import { BOOT_INSTALL_NAME } from "../../compiler/macos/bundle.ts";
import { projectPath } from "../../compiler/embedded/project_files.ts";

const BOOT_FOLDER = projectPath("compiler/macos/boot");

const cStrings = (values: string[]): string => values.map((value) => JSON.stringify(value)).join();

/** The flags that compile `boot.c` for any target. */
export const BOOT_SOURCE_FLAGS = [
  ...["-Os", "-Wall", "-Wextra", "-Werror", "-ffreestanding", "-fno-stack-protector"],
  `-DDENO_ARGUMENTS=${cStrings(DENO_ARGUMENTS)}`,
  `-DDENO_SWITCHES=${cStrings(DENO_SWITCHES)}`,
  join(BOOT_FOLDER, "boot.c"),
];

function run(command: string, ...args: string[]): void {
  if (!new Deno.Command(command, { args, stderr: "inherit" }).outputSync().success) {
    throw new Error(`${command} failed`);
  }
}

export function buildBootLibraries(outFolder: string): void {
  for (const [arch, appleArch] of [["arm64", "arm64"], ["x64", "x86_64"]]) {
    const object = Deno.makeTempFileSync({ suffix: ".o" });
    run("clang-19", "-target", `${appleArch}-apple-macos12`, ...BOOT_SOURCE_FLAGS, "-c", "-o", object);
    run(
      "ld64.lld-19",
      ...["-dylib", "-arch", appleArch, "-platform_version", "macos", "12.0", "12.0"],
      ...["-install_name", BOOT_INSTALL_NAME, "-no_adhoc_codesign", "-headerpad", "0x100"],
      // The UUID is a hash taken in as many pieces as there are threads.
      "--threads=1",
      ...[object, join(BOOT_FOLDER, "libSystem.tbd"), "-o", join(outFolder, `libboot-${arch}.dylib`)],
    );
    Deno.removeSync(object);
  }
}

if (import.meta.main) buildBootLibraries(Deno.args[0] ?? BOOT_FOLDER);
