/** What this machine has of all that building, running and signing need. It downloads nothing. */
import { join } from "node:path";
import { tryStat } from "../../common/system/file_io.ts";
import type { SystemLibrary } from "../../common/system/libraries.ts";
import { stockCacheKey } from "../../compiler/engine/stock.ts";
import { cacheFolder } from "../../compiler/host/cache.ts";
import { findTool, TOOL_FIXES } from "../../compiler/host/programs.ts";
import { releaseAssets } from "../../compiler/embedded/release_assets.ts";
import { hostTarget, machinesOf, SINGLE_TARGETS, thisHost, unsupportedHost } from "../../compiler/host/targets.ts";
import { reasonOf } from "../../compiler/reporting/errors.ts";

export interface Finding {
  name: string;
  /** `absent` is something optional, and `problem` something that stops every build. */
  status: "ok" | "absent" | "problem";
  detail: string;
  fix?: string;
}

const APPLE_TOOLS = [["codesign", "--sign"], ["xcrun", "--notarize"], ["hdiutil", "--dmg"]] as const;
const OTHER_SIGNING_TOOLS = [["rcodesign", "--sign and --notarize"]] as const;

function checkHost(): Finding {
  const unsupported = unsupportedHost();
  return unsupported
    ? { name: "Host", status: "problem", detail: unsupported, fix: "Build on macOS or Linux." }
    : { name: "Host", status: "ok", detail: `${hostTarget()}, Deno ${Deno.version.deno}` };
}

function checkCache(): Finding {
  try {
    Deno.mkdirSync(cacheFolder(), { recursive: true });
    Deno.removeSync(Deno.makeTempFileSync({ dir: cacheFolder() }));
    return { name: "Cache", status: "ok", detail: cacheFolder() };
  } catch (error) {
    const fix = "Set HTMLTOAPP_CACHE to a folder that you can write to. Until then every build starts from nothing.";
    return { name: "Cache", status: "absent", detail: reasonOf(error), fix };
  }
}

function checkEngines(): Finding[] {
  if (releaseAssets) {
    const detail = `${releaseAssets.engine}, built in`;
    return releaseAssets.targets.map((target) => ({ name: `Engine for ${target}`, status: "ok", detail }));
  }
  const cached = tryStat(cacheFolder())?.isDirectory ? [...Deno.readDirSync(cacheFolder())] : [];
  return SINGLE_TARGETS.map((target) => {
    const name = `Engine for ${target}`;
    const kinds = [
      ...cached.some((entry) => entry.name.startsWith(`compiled-${target}-`)) ? ["compiled"] : [],
      ...tryStat(join(cacheFolder(), stockCacheKey(machinesOf(target)[0]))) ? ["stock"] : [],
    ];
    return kinds.length
      ? { name, status: "ok", detail: kinds.join(", ") }
      : { name, status: "absent", detail: "not fetched", fix: `Build once with --target ${target} while online.` };
  });
}

function checkLibrary({ name, file, fix }: SystemLibrary): Finding {
  try {
    // The library is never closed, since GLib's libraries cannot be unloaded.
    Deno.dlopen(file, {});
    return { name, status: "ok", detail: file };
  } catch {
    return { name, status: "absent", detail: "needed to run apps here", fix };
  }
}

function checkTool(name: string, purpose: string, fix: string): Finding {
  const path = findTool(name);
  return path ? { name, status: "ok", detail: path } : { name, status: "absent", detail: `needed for ${purpose}`, fix };
}

function checkDesktop(webView: SystemLibrary): Finding[] {
  const display = Deno.env.get("WAYLAND_DISPLAY") || Deno.env.get("DISPLAY");
  const fix = "Use a desktop session, or put xvfb-run before the command.";
  return [
    checkLibrary(webView),
    checkTool("xdg-open", "outside links", "Install the package xdg-utils."),
    display
      ? { name: "Display", status: "ok", detail: display }
      : { name: "Display", status: "absent", detail: "needed for run, dev and selftest", fix },
  ];
}

export function examineHost(): Finding[] {
  const { webViewLibrary, hasAppleTools } = thisHost();
  const signingTools = hasAppleTools ? APPLE_TOOLS : OTHER_SIGNING_TOOLS;
  return [
    checkHost(),
    checkCache(),
    ...checkEngines(),
    ...webViewLibrary ? checkDesktop(webViewLibrary) : [],
    ...signingTools.map(([name, purpose]) => checkTool(name, purpose, TOOL_FIXES[name])),
  ];
}
