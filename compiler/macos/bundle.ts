/** Completes a macOS bundle whose manifest and site are in place, and signs it. */
import type { Buffer } from "node:buffer";
import { join, relative } from "node:path";
import { EXECUTABLE_MODE, writeAppFile } from "../app/files.ts";
import { MACOS_FILES } from "../app/layout.ts";
import { EXTENSION_BUNDLE } from "./layout.ts";
import type { UnfinishedApp } from "../app/staged_app.ts";
import { type Binary, inMemory } from "../bytes/binary.ts";
import { readProjectFile } from "../embedded/project_files.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { entitlementsFor } from "./entitlements.ts";
import { infoPlist } from "./info_plist.ts";
import { addLibrary, parseMachO } from "./macho.ts";
import { encodePlist } from "./plist.ts";
import { addExtension, type QuickLook } from "./quick_look_extension.ts";
import { releaseChannelTrailer } from "./release_channel.ts";
import { codeResources } from "./seal.ts";
import { signCode } from "./sign_code.ts";
import { setUuid } from "./uuid.ts";

const BOOT_LIBRARY = relative("Contents", MACOS_FILES.bootLibrary);
export const BOOT_INSTALL_NAME = `@executable_path/../${BOOT_LIBRARY}`;

/** Makes stock `deno` load the library that hands it its arguments. Returns the library's cdhashes. */
function addBootLibrary(root: string, binaries: Binary[], id: string): Buffer[] {
  const slices = binaries.map((binary) => {
    addLibrary(binary, BOOT_INSTALL_NAME);
    return inMemory(readProjectFile(`compiler/macos/boot/libboot-${parseMachO(binary.head, binary.size).arch}.dylib`));
  });
  const { parts, cdhashes } = signCode(slices, { identifier: `${id}.boot` });
  writeAppFile(root, MACOS_FILES.bootLibrary, parts, EXECUTABLE_MODE);
  return cdhashes;
}

export async function finishBundle(
  { root, manifest, engine, writeProgram }: UnfinishedApp,
  icns: Uint8Array,
  reporter: Reporter,
  quickLook?: QuickLook,
): Promise<void> {
  const info = encodePlist({ ...infoPlist(manifest), ...quickLook?.typeDeclarations });
  writeAppFile(root, MACOS_FILES.infoPlist, info);
  writeAppFile(root, MACOS_FILES.icon, icns);

  // Inside out: nested code, then the seal that lists it, then the executable whose signature covers the seal.
  const nestedCode = new Map<string, Buffer[]>();
  if (engine.kind === "stock") nestedCode.set(BOOT_LIBRARY, addBootLibrary(root, engine.binaries, manifest.id));
  if (quickLook) {
    nestedCode.set(relative("Contents", EXTENSION_BUNDLE), await addExtension(root, manifest, quickLook, reporter));
  }
  const seal = await codeResources(join(root, "Contents"), nestedCode, reporter);
  writeAppFile(root, MACOS_FILES.seal, seal);
  reporter.progress("Signing the app");
  const bundle = { infoPlist: info, codeResources: seal, entitlements: entitlementsFor(manifest.permissions) };
  const trailers = engine.kind === "stock" ? { x64: releaseChannelTrailer() } : {};
  for (const binary of engine.binaries) setUuid(binary, manifest.id);
  await writeProgram(signCode(engine.binaries, { identifier: manifest.id, bundle, trailers }).parts);
}
