/** Works out an app's Quick Look extension from its settings: the page, and the types that it previews. */
import { basename, join, resolve } from "node:path";
import { tryStat } from "../../../common/system/file_io.ts";
import { extensionIdOf } from "../layout.ts";
import type { QuickLook } from "../quick_look_extension.ts";
import { readProjectFile } from "../../embedded/project_files.ts";
import { InputError } from "../../reporting/errors.ts";
import type { Reporter } from "../../reporting/reporter.ts";
import type { Settings } from "../../settings/mod.ts";
import { isHtmlPath } from "../../site/mod.ts";
import { canHaveType, contentTypesFor } from "./content_types.ts";
import { mentions, selfContainedPage } from "./self_contained.ts";

/** A script before the doctype would put the page in quirks mode, and one before `<head>` would drop its attributes. */
const START_OF_HEAD = /^(?:<!--[^]*?-->|[^])*?<head(?:\s(?:"[^"]*"|[^">])*)?>/;

/** Puts a script first in `<head>`, and so before any Content Security Policy, which covers only what follows it. */
export function withFirstScript(html: string, code: Uint8Array, attributes = ""): string {
  return html.replace(
    START_OF_HEAD,
    (start) => `${start}<script${attributes}>${new TextDecoder().decode(code)}</script>`,
  );
}

function findPage(given: string, siteRoot: string): string {
  const path = [resolve(siteRoot, given), resolve(given), join(siteRoot, given)].find(tryStat);
  if (path && isHtmlPath(path) && tryStat(path)!.isFile) return Deno.realPathSync(path);
  const problem = path ? "is not an HTML file" : "does not exist";
  throw new InputError(`The Quick Look page "${given}" ${problem}. Pass a page, such as preview.html.`);
}

export async function quickLookPage({ requests, source, site }: Settings, reporter: Reporter): Promise<string> {
  const path = findPage(requests.quickLookPage!, source.root);
  reporter.progress("Making the Quick Look page");
  const html = await selfContainedPage(path, { root: source.root, base: site.base }, reporter);
  if (!mentions(html, "finishedLoading")) {
    reporter.warn(`"${path}" never calls quicklook.finishedLoading(), so Finder would wait for ever. Add that call.`);
  }
  return withFirstScript(html, readProjectFile("compiler/macos/quick_look/file_picker.js"));
}

function checkExtensions(extensions: string[], reporter: Reporter): void {
  if (!extensions.some(canHaveType)) {
    throw new InputError(
      "Quick Look previews the app's document types, and it has none with a plain extension. Add one, as in --files md.",
    );
  }
  for (const extension of extensions.filter((extension) => extension.includes("."))) {
    const last = extension.split(".").at(-1)!;
    if (extensions.includes(last)) continue;
    reporter.warn(
      `Quick Look cannot tell .${extension} from other .${last} files. To preview all, add ${last} to --files.`,
    );
  }
}

export async function planQuickLook(settings: Settings, reporter: Reporter): Promise<QuickLook> {
  const { id, openWith, requests } = settings;
  checkExtensions(openWith.files, reporter);
  const { identifiers, declarations } = contentTypesFor(id, openWith.files);
  return {
    manifest: { page: basename(requests.quickLookPage!), id: extensionIdOf(id), contentTypes: identifiers },
    html: await quickLookPage(settings, reporter),
    isAdHoc: requests.distribution.sign === undefined,
    typeDeclarations: declarations,
  };
}
