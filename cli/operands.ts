/** The operands of `run`, `dev` and `serve`: a source, then items for the app to open. */
import type { Command } from "commander";
import { tryStat } from "../common/system/file_io.ts";

export interface Operands {
  source?: string;
  items: string[];
}

const WEB_ADDRESS = /^(https?:\/\/|(localhost|127\.0\.0\.1):\d)/i;

function couldBeSource(operand: string): boolean {
  return !tryStat(operand)?.isFile || /\.(x?html?|zip)$/i.test(operand);
}

/**
 * What follows `--` is for the app. Commander drops that mark, and would take the first item for the source:
 * https://github.com/tj/commander.js/issues/1485
 */
export async function operandsOf(command: Command): Promise<Operands> {
  const [first, ...rest] = command.args;
  const given = command.parent!.args;
  const afterMark = given.includes("--") ? given.slice(given.indexOf("--") + 1) : [];
  if (first === undefined || afterMark.length !== command.args.length) return { source: first, items: rest };
  // No app opens a web address, so that can only be a dev server's.
  if (WEB_ADDRESS.test(first)) return { source: first, items: rest };
  // Outside a project there is no other source, and `deno task dev -- site` passes its mark on.
  const { isProject } = await import("../compiler/source/project.ts");
  const hasProject = command.opts().config !== undefined || isProject(Deno.cwd());
  return !hasProject && couldBeSource(first) ? { source: first, items: rest } : { items: command.args };
}
