/** Writes a small document app to start from, or the config of a project that has a site already. */
import { basename, dirname, join, resolve } from "node:path";
import { CONFIG_FILE } from "../../common/site/exclusions.ts";
import { systemErrorCode } from "../../common/system/errors.ts";
import { lstatOrNothing } from "../../common/system/file_io.ts";
import { checkFolder } from "../../compiler/output/staging.ts";
import { readProjectFile, readProjectFolder } from "../../compiler/embedded/project_files.ts";
import { BuildError, InputError, reasonOf } from "../../compiler/reporting/errors.ts";
import { defaultId, tidyName } from "../../compiler/settings/naming.ts";
import { checkOptions, type Options } from "../../compiler/settings/schema.ts";
import { existingProjectConfig } from "./existing_project.ts";

const TYPES_FILE = "htmltoapp.d.ts";
const SCHEMA_FILE = "htmltoapp.schema.json";
const BACKEND_FILE = "backend.ts";
const BACKEND_TYPES_FILE = "backend_types.d.ts";

export interface StarterOptions {
  name?: string;
  backend?: boolean;
}

export interface Written {
  files: string[];
  /** Whether the folder held a project, which got no pages. */
  isProject: boolean;
}

function configFiles(config: object): [string, Uint8Array][] {
  const text = JSON.stringify({ $schema: `./${SCHEMA_FILE}`, ...config }, null, 2);
  return [
    [CONFIG_FILE, new TextEncoder().encode(`${text}\n`)],
    [TYPES_FILE, readProjectFile(`bridge/${TYPES_FILE}`)],
    [SCHEMA_FILE, readProjectFile(SCHEMA_FILE)],
  ];
}

/** A script that works only in the user's folder is stored with `.txt` after its name, so that no check reads it. */
function backendFiles(): [string, Uint8Array][] {
  return [...readProjectFolder("tools/starter/backend")].map((
    [file, content],
  ) => [file.replace(/\.txt$/, ""), content]);
}

function starterFiles(name: string, { backend }: StarterOptions): Map<string, Uint8Array> {
  // The id is written out, so that the app keeps its stored data when it is renamed.
  const identity = { name, id: defaultId(name), appVersion: "1.0.0" };
  if (backend) {
    return new Map([...backendFiles(), ...configFiles({ source: "site", ...identity, backend: BACKEND_FILE })]);
  }
  const config = {
    ...identity,
    role: "editor",
    files: ["txt", "md"],
    windows: "per-document",
    exclude: [TYPES_FILE, SCHEMA_FILE],
  };
  return new Map([...readProjectFolder("tools/starter/site"), ...configFiles(config)]);
}

/** A project keeps those of these files that it has. */
function projectFiles(root: string, config: Options, { backend }: StarterOptions): Map<string, Uint8Array> {
  const added = backend ? backendFiles().filter(([file]) => !file.startsWith("site/")) : [];
  const files = [...configFiles({ ...config, backend: backend ? BACKEND_FILE : undefined }), ...added];
  return new Map(files.filter(([file]) => file === CONFIG_FILE || !lstatOrNothing(join(root, file))));
}

/**
 * The app is named after the site or the folder unless `name` is given.
 * @throws {InputError} If any of the files exists. Nothing has been written.
 */
export function writeStarter(folder: string, options: StarterOptions): Written {
  const { name } = options;
  checkOptions({ name }, () => "--name");
  const root = resolve(folder);
  try {
    checkFolder(root, "init");
    const folderName = basename(root).slice(0, 200);
    const generatedFiles = [TYPES_FILE, SCHEMA_FILE, ...options.backend ? [BACKEND_TYPES_FILE] : []];
    const project = existingProjectConfig(root, { name, folderName, generatedFiles });
    const files = project ? projectFiles(root, project, options) : starterFiles(tidyName(name ?? folderName), options);
    const taken = [...files.keys()].filter((file) => lstatOrNothing(join(root, file)));
    if (taken.length) {
      throw new InputError(
        `"${root}" already has ${taken.join(", ")}, and init overwrites nothing. Pass a new folder.`,
      );
    }
    for (const [file, content] of files) {
      Deno.mkdirSync(dirname(join(root, file)), { recursive: true });
      Deno.writeFileSync(join(root, file), content, { createNew: true });
    }
    return { files: [...files.keys()].sort(), isProject: project !== undefined };
  } catch (cause) {
    if (cause instanceof BuildError || !systemErrorCode(cause)) throw cause;
    throw new BuildError(`Cannot write in "${root}": ${reasonOf(cause)}. Check its permissions and free space.`, {
      cause,
    });
  }
}
