/** What `deno task test` and `test:slow` leave out on a Mac, and why. Every test that is not named here runs on every system. */

export interface LeftOut {
  /** A folder or a file. */
  path: string;
  /** The start of one test's name, if the rest of the file runs. */
  test?: string;
  reason: string;
}

const DESKTOP = "drives Linux apps on an X display";
const IMAGEMAGICK = "needs ImageMagick";
const LINUX_ENGINE = "starts an engine for Linux";
const LLVM = "needs LLVM 19";
const SMALL_DISK = "mounts a small disk with unshare";

const ON_A_MAC: LeftOut[] = [
  { path: "tests/window", reason: DESKTOP },
  { path: "tests/browser", reason: "needs Debian's chromium" },
  { path: "tests/cocoa", reason: "needs GNUstep" },
  { path: "tests/arm64", reason: "needs GNUstep and QEMU" },
  { path: "tests/cli/release/action_test.ts", reason: "plays a Linux runner" },
  { path: "tests/cli/app_archives_test.ts", reason: "needs 7-Zip and libfshfs" },
  { path: "tests/cli/archives_test.ts", test: "a disk image keeps modes", reason: "needs 7-Zip and libfshfs" },
  { path: "tests/cli/macos/boot_library_test.ts", reason: LLVM },
  { path: "tests/cli/completions_test.ts", test: "fish completes", reason: "needs fish" },
  { path: "tests/cli/engine_trial_test.ts", test: "with deno itself as DENORT_BIN", reason: LINUX_ENGINE },
  { path: "tests/cli/engine_trial_test.ts", test: "a verdict is remembered", reason: LINUX_ENGINE },
  { path: "tests/cli/engine_trial_test.ts", test: "a stock engine that fails", reason: LINUX_ENGINE },
  { path: "tests/cli/engine_trial_test.ts", test: "what the machine lacks", reason: LINUX_ENGINE },
  { path: "tests/cli/engine_trial_test.ts", test: "the trial names what went wrong", reason: LINUX_ENGINE },
  {
    path: "tests/cli/engines_test.ts",
    test: "a deno compile payload survives",
    reason: "builds stand-in engines that a Mac would try to start",
  },
  { path: "tests/cli/init_test.ts", test: "the app opens, edits and saves", reason: DESKTOP },
  { path: "tests/cli/macos/macos_bundle_test.ts", test: "each macOS target gives a sealed bundle", reason: LLVM },
  { path: "tests/cli/macos/macos_bundle_test.ts", test: "each app has a UUID", reason: LLVM },
  { path: "tests/cli/macos/macos_bundle_test.ts", test: "on Intel, deno's search", reason: LLVM },
  { path: "tests/cli/open_file_limit_test.ts", reason: "needs prlimit and /proc" },
  { path: "tests/cli/release/package_test.ts", reason: `${DESKTOP}, and needs ImageMagick and 7-Zip` },
  { path: "tests/cli/release/release_test.ts", reason: "needs a C compiler for Linux, and Ruby 3" },
  { path: "tests/cli/stock_launch_test.ts", test: "a stock app's start", reason: LINUX_ENGINE },
  { path: "tests/cli/warm_build_test.ts", test: "a later build decodes", reason: IMAGEMAGICK },
  { path: "tests/cli/release/workflows_test.ts", test: "no script has an expression", reason: "needs ShellCheck" },
  { path: "tests/docs/tutorial_test.ts", test: "the tutorial leads", reason: DESKTOP },
  { path: "tests/faults/builds_test.ts", test: "a full disk", reason: SMALL_DISK },
  { path: "tests/faults/builds_test.ts", test: "input past a limit", reason: "needs GNU timeout" },
  { path: "tests/faults/runtime_test.ts", test: "an atomic write to a full disk", reason: SMALL_DISK },
  { path: "tests/faults/runtime_test.ts", test: "an atomic write keeps extended", reason: "loads GTK and glibc" },
  { path: "tests/faults/updates_test.ts", test: "a disk that cannot take", reason: SMALL_DISK },
  { path: "tests/unit/icon/bitmap_test.ts", reason: IMAGEMAGICK },
  { path: "tests/unit/icon/icon_test.ts", test: "a square image of any format", reason: IMAGEMAGICK },
  { path: "tests/unit/icon/icon_test.ts", test: "an image that is not square", reason: IMAGEMAGICK },
  { path: "tests/unit/icon/icon_test.ts", test: "the site's best image", reason: IMAGEMAGICK },
  { path: "tests/unit/test_runner_test.ts", test: "an interrupted task", reason: "needs /proc" },
];

/** Whether the test runner installs the Debian packages that tests need. */
export function installsPackages(): boolean {
  return Deno.build.os !== "darwin";
}

export function leftOutOn({ os }: { os: string } = Deno.build): LeftOut[] {
  return os === "darwin" ? ON_A_MAC : [];
}
