import { Buffer } from "node:buffer";
import type { Permission } from "../../common/manifest/mod.ts";
import { encodePlist } from "./plist.ts";

/**
 * Under the hardened runtime V8 needs the first, and Deno's FFI the second: https://github.com/denoland/deno/issues/575.
 * Deno's own cli/entitlements.plist has three more, which let a program load other makers' libraries, obey DYLD_
 * variables and change its signed code. An app does none of that, and they would let others' code use its permissions.
 */
const ENGINE_ENTITLEMENTS = ["cs.allow-jit", "cs.allow-unsigned-executable-memory"];
const DEVICE_ENTITLEMENTS: Record<Permission, string> = {
  camera: "device.camera",
  microphone: "device.audio-input",
  location: "personal-information.location",
};
/**
 * The hardened runtime loads only Apple's libraries and those of the executable's own team. Two signatures without a
 * team do not count as one team.
 */
export const ANY_LIBRARY_ENTITLEMENT = "com.apple.security.cs.disable-library-validation";
const DER = { boolean: 0x01, integer: 0x02, string: 0x0C, sequence: 0x30, entitlements: 0x70, dictionary: 0xB0 };

/** The names of the entitlements that are granted, sorted as DER requires. */
export function entitlementsFor(permissions: readonly Permission[]): string[] {
  const names = [...ENGINE_ENTITLEMENTS, ...permissions.map((permission) => DEVICE_ENTITLEMENTS[permission])];
  return names.map((name) => `com.apple.security.${name}`).sort();
}

export function entitlementsXml(names: readonly string[]): Buffer {
  return encodePlist(Object.fromEntries(names.map((name) => [name, true])));
}

function der(tag: number, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  const { length } = body;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xFF];
  return Buffer.concat([Uint8Array.of(tag, ...size), body]);
}

export function entitlementsDer(names: readonly string[]): Buffer {
  const granted = der(DER.boolean, Uint8Array.of(0xFF));
  const pairs = names.map((name) => der(DER.sequence, der(DER.string, Buffer.from(name)), granted));
  return der(DER.entitlements, der(DER.integer, Uint8Array.of(1)), der(DER.dictionary, ...pairs));
}
