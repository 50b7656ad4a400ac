/**
 * Stands in for macOS's `open`, for the app that it would launch, and for the system's crash reporter. Like `open`, it
 * exits with 0 whatever becomes of the app. STAND_IN_APP says what that is.
 */
import { basename, dirname, join } from "node:path";
import { writeFiles } from "../../support/files.ts";

const HOME = Deno.env.get("HOME");
const behaviour = Deno.env.get("STAND_IN_APP");
const valueOf = (flag) => Deno.args[Deno.args.indexOf(flag) + 1];
const app = valueOf("-a");
const { id, executable } = JSON.parse(Deno.readTextFileSync(join(app, "Contents/Resources/app.json")));

async function tell(step, body = "") {
  const url = Deno.readTextFileSync(join(dirname(app), "site/report-url.txt"));
  const response = await fetch(url + step, { method: "POST", body });
  return await response.text();
}

/** `late` is for a report that is finished only after `open` has returned. */
function reportCrash(name, report, { late = false } = {}) {
  const path = `Library/Logs/DiagnosticReports/${name}.ips`;
  const text = `{"bug_type":"309"}\n${JSON.stringify(report, null, 2)}`;
  writeFiles(HOME, late ? { [path]: text.slice(0, 40), whole: text } : { [path]: text });
  if (!late) return;
  const args = ["-c", '/bin/sleep 3; /bin/mv "$0" "$1"', join(HOME, "whole"), join(HOME, path)];
  new Deno.Command("/bin/sh", { args, stdout: "null", stderr: "null" }).spawn().unref();
}

const BAD_ACCESS = {
  exception: { type: "EXC_BAD_ACCESS", signal: "SIGSEGV", subtype: "KERN_INVALID_ADDRESS at 0x10" },
  termination: { namespace: "SIGNAL", code: 11, indicator: "Segmentation fault: 11" },
};

async function runPage() {
  const launch = await tell("launch");
  await tell("plan", JSON.stringify([`A row of the ${launch} launch`]));
  if (launch === "first") await tell("act", "link");
  await tell("row", JSON.stringify({ name: `A row of the ${launch} launch`, ok: true }));
}

async function crash() {
  await tell("plan", JSON.stringify(["Never reached"]));
  Deno.writeTextFileSync(
    valueOf("--stderr"),
    `\x1B[31mpanic\x1B[0m in ${HOME}/notes\n\`\`\`\n${"noise\n".repeat(200)}last words\n`,
  );
  reportCrash("ours", {
    ...BAD_ACCESS,
    procName: basename(executable),
    bundleInfo: { CFBundleIdentifier: id },
    cpuType: "ARM-64",
    asi: { "libsystem_c.dylib": ["abort() called"] },
    faultingThread: 1,
    threads: [{ frames: [{ imageIndex: 0, imageOffset: 1, symbol: "idle" }] }, {
      name: "worker",
      frames: [{ imageIndex: 1, imageOffset: 9, symbol: "objc_msgSend", symbolLocation: 32 }, {
        imageIndex: 0,
        imageOffset: 77,
      }],
    }],
    usedImages: [{ name: "Engine" }, { name: "libobjc.A.dylib" }],
  }, { late: true });
}

function refuse() {
  reportCrash("killed", {
    procName: basename(executable),
    exception: { type: "EXC_CRASH", signal: "SIGKILL (Code Signature Invalid)" },
    termination: { namespace: "CODESIGNING", code: 1, indicator: "Taskgated Invalid Signature" },
  });
  console.error("The application cannot be opened for an unexpected reason: Launch failed.");
  Deno.exit(1);
}

const call = Deno.args.map((word) => word.startsWith("/") ? basename(word) : word);
Deno.writeTextFileSync(join(HOME, "calls"), `${call.join(" ")}\n`, { append: true });
if (Deno.args.includes("--wait-apps")) {
  reportCrash("another-app", {
    ...BAD_ACCESS,
    procName: "Mail",
    bundleInfo: { CFBundleIdentifier: "com.example.mail" },
  });
  if (behaviour === "loses-web-process") {
    const name = "com.apple.WebKit.WebContent";
    reportCrash("web", { ...BAD_ACCESS, procName: name, bundleInfo: { CFBundleIdentifier: name }, coalitionName: id });
  }
  if (behaviour === "is-refused") refuse();
  else if (behaviour === "crashes") await crash();
  else await runPage();
} else if (behaviour === "loses-web-process") {
  console.error("Failed with error -600.");
  Deno.exit(1);
}
