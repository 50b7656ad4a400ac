/** What a Linux app runs for `--install` and `--uninstall`. It is a file apart, among the app's resources. */
import { type AppManifest, RESOURCES } from "../../../common/manifest/mod.ts";
import { systemErrorCode } from "../../../common/system/errors.ts";
import { readTextFile } from "../../../common/system/file_io.ts";
import { engine, thisProcess } from "../../../common/system/mod.ts";
import { install, uninstall } from "./mod.ts";

const resources = engine.scriptFolder();
const [command, extra] = thisProcess.args();

if (extra !== undefined) {
  console.error(`error: ${command} takes no arguments. Remove "${extra}".`);
  thisProcess.exit(2);
}
try {
  const manifest: AppManifest = JSON.parse(readTextFile(`${resources}/${RESOURCES.manifest}`));
  const warn = (message: string): void => console.error(`warning: ${message}`);
  console.log(command === "--install" ? install(manifest, resources, warn) : uninstall(manifest, warn));
} catch (error) {
  const { message } = error as Error;
  const fix = systemErrorCode(error) ? ". Check that folder's permissions and free space, and try again." : "";
  console.error(`error: ${message}${fix}`);
  thisProcess.exit(1);
}
