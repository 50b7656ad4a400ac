/** What a failed selftest found, as Markdown to paste into a bug report. */
import { stripVTControlCharacters } from "node:util";
import project from "../../deno.json" with { type: "json" };
import { homeFolder } from "../../common/system/operating_systems.ts";
import type { Crash } from "./desktop.ts";
import { thisDesktop } from "./launcher.ts";
import type { Row } from "./report_server.ts";

/** Of a longer text, this many lines are kept from each end: the first error is at one, and the last at the other. */
const KEPT_LINES = 40;

export interface Evidence {
  target: string;
  engine: string;
  rows: Row[];
  /** The app's standard error, by launch. */
  errorOutput: Map<string, string>;
  log: string;
  crashes: Crash[];
}

function shortened(text: string): string {
  const lines = text.split("\n");
  const leftOut = lines.length - 2 * KEPT_LINES;
  if (leftOut <= 1) return text;
  return lines.toSpliced(KEPT_LINES, leftOut, `[${leftOut} lines left out]`).join("\n");
}

function section(title: string, text: string): string {
  const content = shortened(stripVTControlCharacters(text).replaceAll("\t", "  ").trim()) || "(empty)";
  let fence = "```";
  while (content.includes(fence)) fence += "`";
  return `### ${title}\n\n${fence}text\n${content}\n${fence}`;
}

export function bugReport({ target, engine, rows, errorOutput, log, crashes }: Evidence): string {
  const { system, webKit } = thisDesktop().versions();
  const versions = [
    `htmltoapp-deno ${project.version}, Deno ${Deno.version.deno}`,
    `${target}, ${engine} engine`,
    system,
    `WebKit ${webKit}`,
  ];
  const failures = rows.filter(({ ok }) => !ok).map(({ name, detail }) => detail ? `${name}: ${detail}` : name);
  const sections = [
    section("Versions", versions.join("\n")),
    section(`Failed: ${failures.length} of ${rows.length}`, failures.join("\n")),
    ...[...errorOutput].map(([launch, text]) => section(`Standard error (${launch} launch)`, text)),
    section("app.log", log),
    ...crashes.map(({ path, summary }) => section("Crash report", `File: ${path}\n${summary}`)),
  ];
  // The home folder holds the user's name.
  return sections.join("\n\n").replaceAll(`${homeFolder()}/`, "~/");
}
