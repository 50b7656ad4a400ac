/** How `selftest` launches an app on macOS and reports a failure, against stand-ins. No app runs. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { useSmallMacEngines } from "../../support/caches.ts";
import { cliOn } from "../../support/cli.ts";
import { namesIn, PROJECT, tempFolder } from "../../support/files.ts";

await useSmallMacEngines();

const SCRIPTS = {
  open: 'exec "$STAND_IN_DENO" run -A --no-config "$STAND_IN_OPEN" "$@"',
  sw_vers: 'if [ "$1" = -productVersion ]; then echo 26.1; else echo 25B78; fi',
  // It lists an extension once one has been added whose id it is asked for.
  pluginkit: `echo "$1 \${2##*/}" >> "$HOME/pluginkit"
    case $1 in
      -a) [ "$STAND_IN_APP" = loses-web-process ] && echo "rejected" >&2 || cp "$2/Contents/Info.plist" "$HOME/added" ;;
      -m) grep -qs "<string>$5</string>" "$HOME/added" && echo "     $5(1.0.0)" ;;
    esac`,
  plutil: "echo 21622.2.11",
};

function selftestWhereApp(behaviour, flags = []) {
  using home = tempFolder(
    Object.fromEntries(Object.entries(SCRIPTS).map(([name, script]) => [`bin/${name}`, `#!/bin/sh\n${script}\n`])),
  );
  for (const name of Object.keys(SCRIPTS)) Deno.chmodSync(home.at("bin", name), 0o755);
  const result = cliOn("darwin", ["selftest", ...flags], {
    env: {
      HOME: home.path,
      PATH: `${home.at("bin")}:${Deno.env.get("PATH")}`,
      STAND_IN_APP: behaviour,
      STAND_IN_DENO: Deno.execPath(),
      STAND_IN_OPEN: join(PROJECT, "tests/cli/macos/open_stand_in.ts"),
    },
  });
  assert.notEqual(result.stdout, "", result.stderr);
  return {
    ...result,
    home: home.path,
    calls: Deno.readTextFileSync(home.at("calls")).trim().split("\n"),
    pluginkit: Deno.readTextFileSync(home.at("pluginkit")).trim().split("\n"),
    crashReports: namesIn(home.at("Library/Logs/DiagnosticReports")),
  };
}

Deno.test("on a Mac each launch is a new instance, and another app's crash is not ours", () => {
  const { code, stdout, calls, pluginkit } = selftestWhereApp("works");
  assert.equal(code, 0, stdout);
  assert.deepEqual(calls.map((call) => call.replace(/-a .*\.app/, "-a APP")), [
    "-n --wait-apps --stderr first-launch.stderr -a APP Folder ação",
    "-a APP htmltoapp-selftest://hello?x=1",
    "-n --wait-apps --stderr second-launch.stderr -a APP",
  ]);
  assert.match(stdout, /^ok +macOS has written no crash report$/m);
  assert.match(stdout, /^ok +macOS registers the Quick Look extension$/m);
  assert.deepEqual(pluginkit, ["-a PreviewExtension.appex", "-m -p", "-r PreviewExtension.appex"]);
  assert.doesNotMatch(stdout, /###/);
});

Deno.test("on a Mac a crash shows the app's own words, and the report that the system writes later", () => {
  const { code, stdout, home, crashReports } = selftestWhereApp("crashes");
  assert.equal(code, 1);
  assert.match(stdout, /^FAIL The app starts and quits \(first launch\): it ended before its page had finished$/m);
  assert.match(stdout, /^FAIL macOS has written no crash report: .* crashed with EXC_BAD_ACCESS Segmentation fault/m);
  const report = stdout.slice(stdout.indexOf("### Versions"));
  const expected = [
    "stock engine\nmacOS 26.1 (25B78)\nWebKit 21622.2.11\n",
    "Never reached: the page never reported it\n",
    "### Standard error (first launch)\n\n````text\npanic in ~/notes\n```\nnoise\n",
    "noise\n[123 lines left out]\nnoise\n",
    "last words\n````\n",
    "File: ~/Library/Logs/DiagnosticReports/ours.ips\n",
    "Exception: EXC_BAD_ACCESS SIGSEGV KERN_INVALID_ADDRESS at 0x10\n",
    "Termination: SIGNAL 11 Segmentation fault: 11\n  abort() called\n",
    "Faulting thread 1 worker:\n  0 libobjc.A.dylib  objc_msgSend + 32\n  1 Engine  offset 77\n",
  ];
  for (const text of expected) assert(report.includes(text), `${text} is not in:\n${report}`);
  for (const text of [home, "Mail"]) assert(!report.includes(text), text);
  assert.deepEqual(crashReports, ["another-app.ips", "ours.ips"]);
});

Deno.test("on a Mac a refused launch shows what open said, and --json holds the report", () => {
  const { code, stdout, calls } = selftestWhereApp("is-refused", ["--json"]);
  const { ok, report } = JSON.parse(stdout);
  assert.deepEqual([code, ok, calls.length], [1, false, 1]);
  assert.match(report, /\(first launch\): open ended with 1: The application cannot be opened/);
  assert.match(report, /^Termination: CODESIGNING 1 Taskgated Invalid Signature$/m);
});

Deno.test("on a Mac a crash of the app's web process, a link that is not handed over or a refused extension fails the run", () => {
  const { code, stdout } = selftestWhereApp("loses-web-process");
  assert.equal(code, 1);
  assert.match(stdout, /^FAIL macOS has written no crash report: com\.apple\.WebKit\.WebContent crashed/m);
  assert.match(stdout, /^FAIL The running app is handed htmltoapp-selftest:.*error -600/m);
  assert.match(stdout, /^FAIL macOS registers the Quick Look extension: pluginkit does not list .*: rejected$/m);
});
