/** Checks a bundle against its seal, and its executable against its signature. */
import { join } from "node:path";
import { parse as parsePlist } from "plist";
import { tryStat } from "../../common/system/file_io.ts";
import type { AppFolder } from "../app/summary.ts";
import { sha256OfFile } from "../bytes/hashing.ts";
import { listFiles } from "../host/folders.ts";
import { reasonOf } from "../reporting/errors.ts";
import { checkCode, type SliceSignature } from "./check_code.ts";
import { ANY_LIBRARY_ENTITLEMENT } from "./entitlements.ts";
import { EXTENSION_BUNDLE, EXTENSION_ENTITLEMENTS, EXTENSION_FILES, MACOS_FILES } from "./layout.ts";
import { SLOT } from "./signature_format.ts";

interface SealEntry {
  hash2?: Uint8Array;
  cdhash?: Uint8Array;
}

export interface BundleSignature {
  kind: "ad-hoc" | "certificate";
  architectures: string[];
  entitlements: string[];
}

/** An app, or the extension inside it. */
interface CodeBundle {
  path: string;
  id: string;
  /** Counted from `path`, as are the bundles inside it. */
  executable: string;
  nested: Map<string, CodeBundle>;
}

export function extensionBundleOf({ path, manifest }: AppFolder): CodeBundle {
  const { id } = manifest.quickLook!;
  return { path: join(path, EXTENSION_BUNDLE), id, executable: EXTENSION_FILES.executable, nested: new Map() };
}

export function appBundleOf(app: AppFolder): CodeBundle {
  const { id, executable, quickLook } = app.manifest;
  return {
    path: app.path,
    id,
    executable,
    nested: new Map(quickLook ? [[EXTENSION_BUNDLE, extensionBundleOf(app)]] : []),
  };
}

/** Not in the seal: these are covered by the executable's signature, or written by Finder or by stapling. */
const UNSEALED = /^Contents\/(Info\.plist|CodeResources|_CodeSignature\/CodeResources)$|(^|\/)\.DS_Store$/;

function checkExecutable({ path, executable }: CodeBundle): SliceSignature[] {
  const read = (file: string): Uint8Array => Deno.readFileSync(join(path, file));
  const sealed = new Map([[SLOT.infoPlist, read(MACOS_FILES.infoPlist)], [SLOT.resources, read(MACOS_FILES.seal)]]);
  return checkCode(read(executable), sealed);
}

function matchesSeal(path: string, { hash2, cdhash }: SealEntry): boolean {
  if (!Deno.lstatSync(path).isFile) return false;
  if (!cdhash) return hash2 !== undefined && sha256OfFile(path).equals(hash2);
  const slices = checkCode(Deno.readFileSync(path));
  return slices.every(({ changed }) => changed.length === 0) && slices.some((slice) => slice.cdhash === cdhash.toHex());
}

/** The app's seal holds only the hash of a nested bundle's signature, which in turn covers that bundle's files. */
function nestedProblems(name: string, bundle: CodeBundle, entry: SealEntry | undefined): string[] {
  if (!tryStat(bundle.path)?.isDirectory) return [`${name} is missing`];
  if (!entry) return [`${name} was added after signing`];
  const problems = signatureProblems(bundle);
  if (problems.length > 0) return problems.map((problem) => `${name}: ${problem}`);
  const isSealed = checkExecutable(bundle).some(({ cdhash }) => cdhash === entry.cdhash?.toHex());
  return isSealed ? [] : [`${name} changed after signing`];
}

function sealProblems({ path, executable, nested }: CodeBundle): string[] {
  const { files2 } = parsePlist(Deno.readTextFileSync(join(path, MACOS_FILES.seal))) as unknown as {
    files2: Record<string, SealEntry>;
  };
  const sealed = new Map(Object.entries(files2).map(([file, entry]) => [`Contents/${file}`, entry]));
  const isNested = (file: string): boolean => nested.keys().some((name) => `${file}/`.startsWith(`${name}/`));
  const present = listFiles(path).filter((file) => !UNSEALED.test(file) && file !== executable && !isNested(file));
  const missing = [...sealed.keys()].filter((file) => !present.includes(file) && !isNested(file));
  const problems = missing.map((file) => `${file} is missing`);
  for (const [name, bundle] of nested) problems.push(...nestedProblems(name, bundle, sealed.get(name)));
  for (const file of present) {
    const entry = sealed.get(file);
    try {
      if (!entry) problems.push(`${file} was added after signing`);
      else if (!matchesSeal(join(path, file), entry)) problems.push(`${file} changed after signing`);
    } catch (error) {
      problems.push(`${file}: ${reasonOf(error)}`);
    }
  }
  return problems;
}

/** A signature can be intact and still keep the app from starting. */
function libraryProblems({ path }: CodeBundle, executable: SliceSignature): string[] {
  if (!executable.hardened || executable.entitlements?.includes(ANY_LIBRARY_ENTITLEMENT)) return [];
  if (!listFiles(path).includes(MACOS_FILES.bootLibrary)) return [];
  const library = checkCode(Deno.readFileSync(join(path, MACOS_FILES.bootLibrary)));
  if (executable.team !== undefined && library.every(({ team }) => team === executable.team)) return [];
  return [
    `the hardened runtime will refuse ${MACOS_FILES.bootLibrary}, which shares no team with the executable: ` +
    "build again with --sign",
  ];
}

function signatureProblems(bundle: CodeBundle): string[] {
  const missing = [MACOS_FILES.infoPlist, MACOS_FILES.seal].filter((file) => !listFiles(bundle.path).includes(file));
  if (missing.length) return missing.map((file) => `${file} is missing`);
  try {
    const slices = checkExecutable(bundle);
    const problems = slices.flatMap(({ arch, identifier, changed }) => [
      ...changed.map((part) => `${part} changed after signing${part === "the code" ? ` (${arch})` : ""}`),
      ...identifier === bundle.id ? [] : [`the signature is for ${identifier}, not ${bundle.id}`],
    ]);
    // A seal that fails its own hash says nothing reliable about the files.
    if (problems.some((problem) => problem.startsWith("CodeResources"))) return [...new Set(problems)];
    const inSeal = sealProblems(bundle);
    return [...new Set(problems), ...inSeal.length > 0 ? inSeal : libraryProblems(bundle, slices[0])];
  } catch (error) {
    return [`${bundle.executable}: ${reasonOf(error)}`];
  }
}

/** Signing an app again with `codesign --deep` gives a valid signature, but drops the extension's entitlements. */
function extensionProblems(app: AppFolder): string[] {
  const granted = describeSignature(extensionBundleOf(app))?.entitlements ?? [];
  return EXTENSION_ENTITLEMENTS.filter((name) => !granted.includes(name))
    .map((name) => `${EXTENSION_BUNDLE} was signed without ${name}, which Quick Look needs`);
}

export function bundleProblems(app: AppFolder): string[] {
  const problems = signatureProblems(appBundleOf(app));
  return problems.length === 0 && app.manifest.quickLook ? extensionProblems(app) : problems;
}

/** Nothing if the signature cannot be read. */
export function describeSignature(bundle: CodeBundle): BundleSignature | undefined {
  try {
    const slices = checkExecutable(bundle);
    const [{ adHoc, entitlements }] = slices;
    return {
      kind: adHoc ? "ad-hoc" : "certificate",
      architectures: slices.map(({ arch }) => arch),
      entitlements: entitlements ? Object.keys(parsePlist(entitlements) as object) : [],
    };
  } catch {
    return undefined;
  }
}
