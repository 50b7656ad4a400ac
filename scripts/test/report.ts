/** Prints the output of each file, and at the end the failures and one summary in the form of `deno test`. */
import { stripVTControlCharacters } from "node:util";
import type { FileRun } from "./pool.ts";

const SUMMARY = /^(ok|FAILED) \| \d+ passed/;
const KINDS = ["passed", "failed", "ignored", "filtered out"] as const;

type Kind = typeof KINDS[number];

export interface FileResult extends FileRun {
  /** The last line of `deno test`, which is missing after a crash. */
  summary?: string;
}

export function resultOf(run: FileRun): FileResult {
  const lines = run.output.split("\n");
  const index = lines.findLastIndex((line) => SUMMARY.test(stripVTControlCharacters(line)));
  if (index === -1) return run;
  return { ...run, output: lines.slice(0, index).join("\n"), summary: stripVTControlCharacters(lines[index]) };
}

function hasFailed({ ending, summary }: FileResult): boolean {
  return ending !== 0 || summary === undefined;
}

function countIn(result: FileResult, kind: Kind): { tests: number; steps: number } {
  const [, tests = 0, steps = 0] = new RegExp(`(\\d+) ${kind}(?: \\((\\d+) steps?\\))?`).exec(result.summary ?? "") ??
    [];
  // A file that crashes counts as one failed test.
  const least = kind === "failed" && hasFailed(result) ? 1 : 0;
  return { tests: Math.max(Number(tests), least), steps: Number(steps) };
}

function total(results: FileResult[], kind: Kind, unit: "tests" | "steps" = "tests"): number {
  return results.reduce((sum, result) => sum + countIn(result, kind)[unit], 0);
}

function hasMatchedTests(results: FileResult[]): boolean {
  return total(results, "passed") + total(results, "failed") + total(results, "ignored") > 0;
}

function duration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 60 ? `${seconds}s` : `${Math.floor(seconds / 60)}m${seconds % 60}s`;
}

function outcomeOf(result: FileResult): string {
  if (result.summary === undefined) return `ended with ${result.ending} before its summary`;
  return hasFailed(result) ? "failed" : "passed";
}

/** Prints nothing for a file whose tests were all filtered out. */
export function printFile(result: FileResult, progress: string): void {
  if (!hasMatchedTests([result])) return;
  console.log(result.output.trim());
  console.log(`[${progress}] ${result.file} ${outcomeOf(result)} (${duration(result.milliseconds)})\n`);
}

function printFailure(result: FileResult): void {
  const lines = result.output.split("\n");
  const errors = lines.findIndex((line) => stripVTControlCharacters(line).trim() === "ERRORS");
  console.log(`--- ${result.file} ${outcomeOf(result)} ---`);
  console.log(`${lines.slice(errors + 1).join("\n").trim()}\n`);
}

function describeTotal(results: FileResult[], kind: Kind): string {
  const steps = total(results, kind, "steps");
  const text = `${total(results, kind)} ${kind}`;
  return steps === 0 ? text : `${text} (${steps} ${steps === 1 ? "step" : "steps"})`;
}

/** Returns whether the run has passed. */
export function printSummary(results: FileResult[], milliseconds: number): boolean {
  results.filter(hasFailed).forEach(printFailure);
  const hasMatched = hasMatchedTests(results);
  if (!hasMatched) console.log("No test matches. Check the paths, and the text after --filter.");
  const hasPassed = hasMatched && !results.some(hasFailed);
  const kinds = KINDS.filter((kind) => kind === "passed" || kind === "failed" || total(results, kind) > 0);
  const totals = kinds.map((kind) => describeTotal(results, kind));
  console.log(`${hasPassed ? "ok" : "FAILED"} | ${totals.join(" | ")} (${duration(milliseconds)})`);
  return hasPassed;
}
