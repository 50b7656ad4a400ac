/** Builds the conformance site for this machine, launches it twice as a user would, and collects what its page finds. */
import { join } from "node:path";
import { statOrNothing } from "../../common/system/file_io.ts";
import { userFolders } from "../../common/system/user_folders.ts";
import { buildApp, type BuildResult } from "../../compiler/build.ts";
import { hostTarget } from "../../compiler/host/targets.ts";
import { atExit, temporaryFolder } from "../../compiler/host/temporary_folders.ts";
import { readProjectFolder } from "../../compiler/embedded/project_files.ts";
import { planBuild } from "../../compiler/plan/mod.ts";
import { platformOf } from "../../compiler/platforms/mod.ts";
import type { Reporter } from "../../compiler/reporting/reporter.ts";
import { resolveSettings } from "../../compiler/settings/mod.ts";
import type { Options } from "../../compiler/settings/schema.ts";
import { verifyApp } from "../inspect/mod.ts";
import { bugReport } from "./bug_report.ts";
import type { Crash } from "./desktop.ts";
import { type Ending, launchAndWait, openInRunningApp, thisDesktop } from "./launcher.ts";
import { QUICK_LOOK_PAGE, registrationProblem } from "./macos/quick_look.ts";
import { type PageProgress, type Row, startReportServer } from "./report_server.ts";

export type { Row };

export interface SelftestResult {
  ok: boolean;
  target: string;
  engine: string;
  rows: Row[];
  /** What the app wrote to its error log. */
  log: string;
  /** After a failure: all that is known about it, as Markdown. */
  report?: string;
}

const URL_SCHEME = "htmltoapp-selftest";
/** What the app is given to open. The page expects these names and contents. */
const DOCUMENTS = { "Folder ação/note.txt": "first note", "later.txt": "opened later" } as const;

function writeFile(path: string, content: string | Uint8Array): void {
  Deno.mkdirSync(join(path, ".."), { recursive: true });
  Deno.writeFileSync(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
}

function prepareFiles(folder: string, reportUrl: string, origin: Options["origin"] = "scheme"): void {
  for (const [file, content] of readProjectFolder("tools/selftest/site")) {
    writeFile(join(folder, "site", file), content);
  }
  writeFile(join(folder, "site/report-url.txt"), reportUrl);
  writeFile(join(folder, "site/origin.txt"), origin);
  for (const [name, text] of Object.entries(DOCUMENTS)) writeFile(join(folder, name), text);
}

/** The id is new in each run, so all that is stored under it is this run's. */
function removeStoredData(id: string): void {
  for (const path of [...Object.values(userFolders(id)), ...thisDesktop().systemFolders(id)]) {
    if (statOrNothing(path)) Deno.removeSync(path, { recursive: true });
  }
}

function logOf(id: string): string {
  const path = join(userFolders(id).logs, "app.log");
  return statOrNothing(path) ? Deno.readTextFileSync(path).trim() : "";
}

function problemOf(ending: Ending, { started, unreported }: PageProgress): string | undefined {
  if (ending.kind === "failed") return ending.reason;
  if (ending.kind === "hung") return started ? "it stopped responding" : "it never loaded its page, and did not quit";
  if (!started) return "it ended before its page loaded";
  return unreported.length > 0 ? "it ended before its page had finished" : undefined;
}

export async function selftest(
  { engine, origin }: Pick<Options, "engine" | "origin">,
  reporter: Reporter,
  onRow: (row: Row) => void,
): Promise<SelftestResult> {
  const since = new Date();
  const { path: folder, remove: removeFolder } = temporaryFolder("htmltoapp-selftest-");
  const id = `local.htmltoapp.selftest-${crypto.randomUUID().slice(0, 8)}`;
  const removeData = atExit(() => removeStoredData(id));
  const target = hostTarget();
  const rows: Row[] = [];
  const errorOutput = new Map<string, string>();
  let app: BuildResult;
  /** Whether a launch went wrong and ended by itself, as it does in a crash. */
  let hasVanished = false;

  function add(row: Row): void {
    rows.push(row);
    onRow(row);
  }

  function check(name: string, problem?: string): void {
    add({ name, ok: !problem, detail: problem || undefined });
  }

  async function handOver(item: string): Promise<void> {
    const problem = await openInRunningApp(app, item);
    if (problem) check(`The running app is handed ${item}`, problem);
  }

  /** Returns whether the page loaded. */
  async function checkLaunch(launch: string, items: string[]): Promise<boolean> {
    const errorFile = join(folder, `${launch}-launch.stderr`);
    reports.begin(launch);
    const ending = await launchAndWait({ app, items, errorFile }, reports.silence);
    const progress = reports.end();
    const problem = problemOf(ending, progress);
    errorOutput.set(launch, Deno.readTextFileSync(errorFile));
    if (problem && ending.kind !== "hung") hasVanished = true;
    for (const name of progress.unreported) check(name, "the page never reported it");
    check(`The app starts and quits (${launch} launch)`, problem);
    return progress.started;
  }

  async function checkCrashes(): Promise<Crash[]> {
    const desktop = thisDesktop();
    if (!desktop.crashes) return [];
    const subject = { id, executable: app.executable, since };
    if (hasVanished) reporter.progress("Waiting for a crash report");
    const crashes = await desktop.crashes(subject, { wait: hasVanished });
    check("macOS has written no crash report", crashes.map(({ headline }) => headline).join("; "));
    return crashes;
  }

  await using reports = startReportServer(add, {
    file: () => handOver(join(folder, "later.txt")),
    change: () => Deno.writeTextFile(join(folder, "Folder ação/note.txt"), "changed"),
    link: () => handOver(`${URL_SCHEME}://hello?x=1`),
  });
  try {
    prepareFiles(folder, reports.url, origin);
    const source = join(folder, "site");
    const network = { origin, urlScheme: [URL_SCHEME], allowHost: [reports.host] };
    const options = { source, out: folder, id, target, engine, ...network, backend: join(source, "backend_module.js") };
    const quickLook = platformOf(target).hasQuickLook ? join(folder, "preview.html") : undefined;
    if (quickLook) writeFile(quickLook, QUICK_LOOK_PAGE);
    const [plan] = await planBuild(resolveSettings({ ...options, quickLook }, reporter), reporter);
    app = await buildApp(plan, reporter);
    if (await checkLaunch("first", [join(folder, "Folder ação")])) await checkLaunch("second", []);
    if (app.quickLook) check("macOS registers the Quick Look extension", await registrationProblem(app));
    check("The app is unchanged by its use", verifyApp(app.app).problems.join("; "));
    const log = logOf(id);
    check("The app logs no error", log.split("\n")[0]);
    const crashes = await checkCrashes();
    const result = { ok: rows.every(({ ok }) => ok), target, engine: app.engine, rows, log };
    return result.ok ? result : { ...result, report: bugReport({ ...result, errorOutput, crashes }) };
  } finally {
    removeData();
    removeFolder();
  }
}
