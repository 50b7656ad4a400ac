/** On Linux an app starts by its executable. */
import { WEBKIT_GTK } from "../../../common/system/libraries.ts";
import { type Desktop, orUnknown } from "../desktop.ts";

function webKitGtkVersion(): string {
  const part = { parameters: [], result: "u32" } as const;
  // The library is never closed, since GLib's libraries cannot be unloaded.
  const { symbols } = Deno.dlopen(WEBKIT_GTK.file, {
    major: { ...part, name: "webkit_get_major_version" },
    minor: { ...part, name: "webkit_get_minor_version" },
    micro: { ...part, name: "webkit_get_micro_version" },
  });
  return `${symbols.major()}.${symbols.minor()}.${symbols.micro()}`;
}

export const LINUX_DESKTOP: Desktop = {
  launchCommand({ app, items, errorFile }) {
    // Errors go to a file, because WebKit's processes would inherit a pipe and hold it open after the app has ended.
    return ["/bin/sh", "-c", 'exec "$@" 2> "$0"', errorFile, app.executable, ...items];
  },
  openCommand: ({ executable }, item) => [executable, item],
  failureOf({ signal, code }, appErrors) {
    // After a signal, the last line may be any earlier warning.
    const lastLine = signal ? "" : appErrors.trim().split("\n").at(-1);
    return lastLine || `it ended with ${signal ?? code}`;
  },
  systemFolders: () => [],
  versions() {
    const name = orUnknown(() => /^PRETTY_NAME="?([^"\n]*)/m.exec(Deno.readTextFileSync("/etc/os-release"))?.[1]);
    return { system: `${name}, Linux ${Deno.osRelease()}`, webKit: orUnknown(webKitGtkVersion) };
  },
};
