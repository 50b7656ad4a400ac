/** Completes a macOS bundle whose manifest and site are in place, and signs it. */
import type { Buffer } from "node:buffer";
import { relative } from "node:path";
import { EXECUTABLE_MODE } from "../app/files.ts";
import type { StagedApp } from "../app/staged_app.ts";
import { inMemory } from "../bytes/binary.ts";
import { readProjectFile } from "../embedded/project_files.ts";
import type { Reporter } from "../reporting/reporter.ts";
import { entitlementsFor } from "./entitlements.ts";
import { infoPlist } from "./info_plist.ts";
import { EXTENSION_BUNDLE, MACOS_FILES } from "./layout.ts";
import { addLibrary, parseMachO } from "./macho.ts";
import { encodePlist } from "./plist.ts";
import type { QuickLook } from "./quick_look_extension.ts";
import { releaseChannelTrailer } from "./release_channel.ts";
import { codeResources } from "./seal.ts";
import { signCode } from "./sign_code.ts";
import { setUuid } from "./uuid.ts";

const BOOT_LIBRARY = relative("Contents", MACOS_FILES.bootLibrary);
export const BOOT_INSTALL_NAME = `@executable_path/../${BOOT_LIBRARY}`;

export interface BundleContents {
  /** Only a platform whose apps have an .icns file asks for it. */
  icns(): Uint8Array | Promise<Uint8Array>;
  quickLook?: QuickLook;
}

/** Makes stock `deno` load the library that hands it its arguments. Returns the library's cdhashes. */
function addBootLibrary(app: StagedApp): Buffer[] {
  const slices = app.engine.binaries.map((binary) => {
    addLibrary(binary, BOOT_INSTALL_NAME);
    return inMemory(readProjectFile(`compiler/macos/boot/libboot-${parseMachO(binary.head, binary.size).arch}.dylib`));
  });
  const { parts, cdhashes } = signCode(slices, { identifier: `${app.manifest.id}.boot` });
  app.write(MACOS_FILES.bootLibrary, parts, EXECUTABLE_MODE);
  return cdhashes;
}

export async function finishBundle(
  app: StagedApp,
  { icns, quickLook }: BundleContents,
  reporter: Reporter,
): Promise<void> {
  const { manifest, engine } = app;
  const info = encodePlist({ ...infoPlist(manifest), ...quickLook?.typeDeclarations });
  app.write(MACOS_FILES.infoPlist, info);
  app.write(MACOS_FILES.icon, await icns());

  // Inside out: nested code, then the seal that lists it, then the executable whose signature covers the seal.
  const nestedCode = new Map<string, Buffer[]>();
  if (engine.kind === "stock") nestedCode.set(BOOT_LIBRARY, addBootLibrary(app));
  if (quickLook) {
    const { addExtension } = await import("./quick_look_extension.ts");
    nestedCode.set(relative("Contents", EXTENSION_BUNDLE), await addExtension(app, quickLook, reporter));
  }
  const seal = await codeResources(app, "Contents", nestedCode, reporter);
  app.write(MACOS_FILES.seal, seal);
  reporter.progress("Signing the app");
  const bundle = { infoPlist: info, codeResources: seal, entitlements: entitlementsFor(manifest.permissions) };
  const trailers = engine.kind === "stock" ? { x64: releaseChannelTrailer() } : {};
  for (const binary of engine.binaries) setUuid(binary, manifest.id);
  await app.writeEngine(signCode(engine.binaries, { identifier: manifest.id, bundle, trailers }).parts);
}
