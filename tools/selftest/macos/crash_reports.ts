/**
 * The crash reports of macOS 12 and later. An .ips file is one line of JSON about the report, then the report as JSON.
 * Apple describes both in "Interpreting the JSON format of a crash report".
 */
import { basename, join } from "node:path";
import { tryStat } from "../../../common/system/file_io.ts";
import { homeFolder } from "../../../common/system/operating_systems.ts";
import type { Crash, CrashSubject } from "../desktop.ts";

const CRASH_BUG_TYPE = "309";
const MAX_FRAMES = 25;
/** The system writes a report some seconds after the process has gone. */
const ARRIVAL_LIMIT_MS = 20_000;
const POLL_MS = 250;

interface StackFrame {
  imageIndex: number;
  imageOffset: number;
  symbol?: string;
  symbolLocation?: number;
}

interface IpsReport {
  procName?: string;
  bundleInfo?: { CFBundleIdentifier?: string };
  /** For one of WebKit's processes, the id of the app that it serves. */
  coalitionName?: string;
  cpuType?: string;
  translated?: boolean;
  exception?: { type?: string; signal?: string; subtype?: string };
  exceptionReason?: { composed_message?: string };
  termination?: { namespace?: string; code?: number; indicator?: string; reasons?: string[]; details?: string[] };
  /** What each library logged just before the crash, by its name. */
  asi?: Record<string, string[]>;
  lastExceptionBacktrace?: StackFrame[];
  faultingThread?: number;
  threads?: { name?: string; queue?: string; frames?: StackFrame[] }[];
  usedImages?: { name?: string }[];
}

/** Nothing for a report of another kind, or one that is still being written. */
function readReport(path: string): IpsReport | undefined {
  try {
    const text = Deno.readTextFileSync(path);
    const headerEnd = text.indexOf("\n");
    if (JSON.parse(text.slice(0, headerEnd)).bug_type !== CRASH_BUG_TYPE) return undefined;
    return JSON.parse(text.slice(headerEnd));
  } catch {
    return undefined;
  }
}

function isAbout({ id, executable }: CrashSubject, { bundleInfo, coalitionName, procName }: IpsReport): boolean {
  if (bundleInfo?.CFBundleIdentifier === id || coalitionName === id) return true;
  // A process that is killed for its signature may have no bundle on record.
  return bundleInfo?.CFBundleIdentifier === undefined && procName === basename(executable);
}

function stackLines(title: string, frames: StackFrame[] | undefined, { usedImages }: IpsReport): string[] {
  if (!frames?.length) return [];
  const lines = frames.slice(0, MAX_FRAMES).map(({ imageIndex, imageOffset, symbol, symbolLocation = 0 }, index) => {
    const place = symbol ? `${symbol} + ${symbolLocation}` : `offset ${imageOffset}`;
    return `${String(index).padStart(3)} ${usedImages?.[imageIndex]?.name ?? "???"}  ${place}`;
  });
  if (frames.length > MAX_FRAMES) lines.push(`    and ${frames.length - MAX_FRAMES} more`);
  return [`${title}:`, ...lines];
}

const words = (...parts: (string | number | undefined)[]): string =>
  parts.filter((part) => part !== undefined).join(" ");

function describeCrash(path: string, report: IpsReport): Crash {
  const { exception = {}, termination = {}, faultingThread = 0 } = report;
  const thread = report.threads?.[faultingThread];
  const messages = [
    ...termination.reasons ?? [],
    ...termination.details ?? [],
    ...Object.values(report.asi ?? {}).flat(),
    report.exceptionReason?.composed_message,
  ];
  const lines = [
    words("Process:", report.procName, report.cpuType, report.translated ? "under Rosetta" : undefined),
    words("Exception:", exception.type, exception.signal, exception.subtype),
    words("Termination:", termination.namespace, termination.code, termination.indicator),
    ...messages.filter(Boolean).map((message) => `  ${message}`),
    ...stackLines("Exception thrown at", report.lastExceptionBacktrace, report),
    ...stackLines(words("Faulting thread", faultingThread, thread?.name ?? thread?.queue), thread?.frames, report),
  ];
  const headline = words(report.procName, "crashed with", exception.type, termination.indicator ?? exception.signal);
  return { path, headline, summary: lines.join("\n") };
}

function readCrashes(subject: CrashSubject): Crash[] {
  const folder = join(homeFolder(), "Library/Logs/DiagnosticReports");
  let names: string[];
  try {
    names = [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => name.endsWith(".ips"));
  } catch {
    // Nothing has ever crashed, or this process may not look.
    return [];
  }
  return names.sort().flatMap((name) => {
    const path = join(folder, name);
    const written = tryStat(path)?.mtime;
    const report = written && written >= subject.since ? readReport(path) : undefined;
    return report && isAbout(subject, report) ? [describeCrash(path, report)] : [];
  });
}

export async function findCrashes(subject: CrashSubject, { wait }: { wait: boolean }): Promise<Crash[]> {
  const deadline = Date.now() + ARRIVAL_LIMIT_MS;
  let crashes = readCrashes(subject);
  while (wait && crashes.length === 0 && Date.now() < deadline) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    crashes = readCrashes(subject);
  }
  return crashes;
}
