/** Asks macOS whether it has taken an app's Quick Look extension. */
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { EXTENSION_BUNDLE } from "../../../compiler/macos/layout.ts";
import type { BuildResult } from "../../../compiler/build.ts";
import { findTool } from "../../../compiler/host/programs.ts";
import { reasonOf } from "../../../compiler/reporting/errors.ts";

export const QUICK_LOOK_PAGE = "<!doctype html><p>Preview<script>quicklook.finishedLoading()</script>";

const EXTENSION_POINT = "com.apple.quicklook.preview";
/** A daemon registers the extension some time after it was asked to. */
const ATTEMPTS = 20;
const PAUSE_MS = 250;

async function pluginkit(...args: string[]): Promise<string> {
  const command = new Deno.Command(findTool("pluginkit") ?? "/usr/bin/pluginkit", { args, stdin: "null" });
  const { stdout, stderr } = await command.output();
  return [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("").trim();
}

async function awaitRegistration(bundle: string, id: string): Promise<string | undefined> {
  // Launch Services may pass over an app in a temporary folder.
  const complaint = await pluginkit("-a", bundle);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const listed = await pluginkit("-m", "-p", EXTENSION_POINT, "-i", id);
    if (listed.includes(`${id}(`)) return undefined;
    await sleep(PAUSE_MS);
  }
  return `pluginkit does not list ${id}${complaint && `: ${complaint}`}`;
}

/** Returns what went wrong, if anything. It leaves no registration behind. */
export async function registrationProblem({ app, quickLook }: BuildResult): Promise<string | undefined> {
  const bundle = join(app, EXTENSION_BUNDLE);
  try {
    const problem = await awaitRegistration(bundle, quickLook!.id);
    await pluginkit("-r", bundle);
    return problem;
  } catch (error) {
    return `pluginkit cannot be run: ${reasonOf(error)}`;
  }
}
