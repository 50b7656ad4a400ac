/** An app's engine can run other programs besides the app. Each is a file apart, so that no launch has to parse it. */
import { BACKEND_ARGUMENT } from "../../common/manifest/backend.ts";
import { RESOURCES } from "../../common/manifest/mod.ts";
import { BROWSER_RUNTIME, SERVE_ARGUMENT } from "../../common/manifest/serve.ts";
import { engine, thisProcess } from "../../common/system/mod.ts";
import { fileUrlOf } from "../process/file_url.ts";

/** The file of the program that the first argument asks for, if any. A shell may add its own arguments and files. */
export function requestedProgram(...ofShell: [argument: string, file: string][]): string | undefined {
  const files = new Map([[SERVE_ARGUMENT, BROWSER_RUNTIME], [BACKEND_ARGUMENT, RESOURCES.backendHost], ...ofShell]);
  return files.get(thisProcess.args()[0]);
}

export async function runProgram(file: string, { resources }: { resources: string }): Promise<void> {
  await engine.importScript(fileUrlOf(`${resources}/${file}`));
}
