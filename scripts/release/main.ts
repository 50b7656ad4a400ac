/** `deno task release`: a binary for each system, in archives, with their checksums and a Homebrew formula. */
import { Buffer } from "node:buffer";
import { join, resolve } from "node:path";
import { Command, Option } from "commander";
import { EXIT } from "../../cli/exit_codes.ts";
import { print, printError } from "../../cli/terminal.ts";
import { GENERATOR } from "../../common/manifest/mod.ts";
import { lstatOrNothing } from "../../common/system/file_io.ts";
import { EXECUTABLE_MODE, NOTICES_FILE, writeAppFile } from "../../compiler/app/files.ts";
import { sha256OfFile } from "../../compiler/bytes/hashing.ts";
import { inPrivateFolder, Tool } from "../../compiler/host/programs.ts";
import { hostTarget, machinesOf, SINGLE_TARGETS, SYSTEMS, type Target, targetOf } from "../../compiler/host/targets.ts";
import { atExit, removeFolder } from "../../compiler/host/temporary_folders.ts";
import { appEntries, noticesFor, quickLookNotice } from "../../compiler/notices/mod.ts";
import type { ReleaseAssets } from "../../compiler/embedded/release_assets.ts";
import { PACKAGE_FILES, projectPath } from "../../compiler/embedded/project_files.ts";
import { BuildError, InputError } from "../../compiler/reporting/errors.ts";
import project from "../../deno.json" with { type: "json" };
import { baseFor, compileTool } from "./binary.ts";
import { type Download, formula } from "./formula.ts";
import { machinesEmbeddedIn, packager } from "./package.ts";

const { version } = project;

interface ReleaseOptions {
  out: string;
  target: Target[];
  engine: ReleaseAssets["engine"];
}

function repositoryAddress(): string {
  const [server, repository] = ["GITHUB_SERVER_URL", "GITHUB_REPOSITORY"].map((name) => Deno.env.get(name));
  if (server && repository && URL.canParse(server)) return `${server.replace(/\/$/, "")}/${repository}`;
  throw new InputError(
    "The formula needs the repository's address. Set GITHUB_SERVER_URL, and GITHUB_REPOSITORY as owner/name, " +
      "as GitHub Actions does.",
  );
}

function checkTag(): void {
  const tag = Deno.env.get("GITHUB_REF_TYPE") === "tag" ? Deno.env.get("GITHUB_REF_NAME") : undefined;
  if (tag === undefined || tag === `v${version}`) return;
  throw new InputError(`The tag is ${tag}, but deno.json says ${version}. Tag v${version}, or change the version.`);
}

async function toolNotices(): Promise<Uint8Array> {
  // That package has no module to trace, and a notice of its own.
  const files = PACKAGE_FILES.filter((file) => !file.startsWith("quicklookjs/"));
  const assets = new Set(files.map((file) => file.split("/", 2).join("/")));
  const entries = [projectPath("main.ts"), ...SYSTEMS.flatMap(appEntries), ...assets];
  const additions = Deno.readTextFileSync(projectPath("compiler/notices/tool.txt")).trim();
  const introduction = `${GENERATOR} embeds the software below.\n\n${additions}`;
  return Buffer.concat([await noticesFor(introduction, entries), quickLookNotice()]);
}

/** Writes the release into `folder`. */
async function assemble(folder: string, address: string, { target: targets, engine }: ReleaseOptions): Promise<void> {
  // Without the variable, tar on a Mac adds a "._" file for each file's attributes.
  const tar = new Tool("tar", "A release", { env: { COPYFILE_DISABLE: "1" } });
  const pack = await packager(engine, baseFor);
  const downloads: Download[] = [];
  // A trial without engines finds a bad denort in seconds, and not after the long part.
  if (targets.includes(hostTarget())) await compileTool(machinesOf(hostTarget())[0], await pack([]), version);
  const notices = await toolNotices();

  for (const machine of [...new Set(targets)].flatMap(machinesOf)) {
    const target = targetOf(machine);
    const file = `${GENERATOR}-${version}-${target}.tar.gz`;
    const program = await compileTool(machine, await pack(machinesEmbeddedIn(machine)), version);
    await inPrivateFolder(async (content) => {
      writeAppFile(content, GENERATOR, program, EXECUTABLE_MODE);
      writeAppFile(content, "LICENSE", Deno.readFileSync(projectPath("LICENSE")));
      writeAppFile(content, NOTICES_FILE, notices);
      const args = ["-czf", join(folder, file), "-C", content, GENERATOR, "LICENSE", NOTICES_FILE];
      await tar.run(args, `tar could not write ${file}. Check the free space.`);
    });
    downloads.push({ machine, file, sha256: sha256OfFile(join(folder, file)).toString("hex") });
    print(`${file}: ${target === hostTarget() ? "answers --version" : "not run, since it is for another system"}`);
  }
  writeAppFile(folder, "SHA256SUMS", downloads.map(({ sha256, file }) => `${sha256}  ${file}\n`).join(""));
  writeAppFile(folder, `${GENERATOR}.rb`, formula(address, version, downloads));
}

async function release(options: ReleaseOptions): Promise<void> {
  const address = repositoryAddress();
  const out = resolve(options.out);
  checkTag();
  if (lstatOrNothing(out)) throw new InputError(`"${out}" exists. Remove it, or choose another --out.`);
  Deno.mkdirSync(join(out, ".."), { recursive: true });
  const staging = Deno.makeTempDirSync({ dir: join(out, ".."), prefix: ".release-" });
  const removeStaging = atExit(() => removeFolder(staging));
  try {
    await assemble(staging, address, options);
    Deno.renameSync(staging, out);
  } finally {
    removeStaging();
  }
  print(`Wrote ${out}`);
}

try {
  await new Command("deno task release")
    .option("--out <folder>", "a new folder for the release", "dist")
    .addOption(new Option("--target <target...>", "the systems").choices(SINGLE_TARGETS).default(SINGLE_TARGETS))
    .addOption(
      new Option("--engine <engine>", "what the binaries put into apps").choices(["compiled", "stock"]).default(
        "compiled",
      ),
    )
    .action(release).parseAsync(Deno.args, { from: "user" });
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  printError(error.message);
  Deno.exit(error instanceof InputError ? EXIT.badInput : EXIT.failed);
}
