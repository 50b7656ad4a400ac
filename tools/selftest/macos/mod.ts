/** On macOS an app starts through Launch Services. */
import { join } from "node:path";
import { homeFolder } from "../../../common/system/operating_systems.ts";
import { findTool } from "../../../compiler/host/programs.ts";
import { type Desktop, orUnknown } from "../desktop.ts";
import { findCrashes } from "./crash_reports.ts";

const WEBKIT_PLIST = "/System/Library/Frameworks/WebKit.framework/Resources/Info.plist";

const toolPath = (name: string): string => findTool(name) ?? `/usr/bin/${name}`;

function versionFrom(command: string, ...args: string[]): string {
  return orUnknown(() => {
    const { success, stdout } = new Deno.Command(command, { args, stdin: "null" }).outputSync();
    return success ? new TextDecoder().decode(stdout).trim() : undefined;
  });
}

export const MACOS_DESKTOP: Desktop = {
  launchCommand({ app, items, errorFile }) {
    // Without -n, Launch Services may hand the request to the copy that has only just quit, and fail with error -600.
    return [toolPath("open"), "-n", "--wait-apps", "--stderr", errorFile, "-a", app.app, ...items];
  },
  openCommand: ({ app }, item) => [toolPath("open"), "-a", app, item],
  killApp({ executable }) {
    // The app lies in a folder of this run, so no other process has its path.
    const pattern = `^${executable.replace(/[^\w/ -]/g, "\\$&")}`;
    new Deno.Command(toolPath("pkill"), { args: ["-9", "-f", pattern] }).outputSync();
  },
  failureOf: ({ signal, code, stderr }) =>
    `open ended with ${signal ?? code}: ${new TextDecoder().decode(stderr).trim()}`,
  systemFolders: (id) => ["WebKit", "HTTPStorages"].map((name) => join(homeFolder(), "Library", name, id)),
  crashes: findCrashes,
  versions: () => ({
    system: `macOS ${versionFrom("sw_vers", "-productVersion")} (${versionFrom("sw_vers", "-buildVersion")})`,
    webKit: versionFrom("plutil", "-extract", "CFBundleVersion", "raw", "-o", "-", WEBKIT_PLIST),
  }),
};
