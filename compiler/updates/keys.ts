/** The Ed25519 key that signs updates, as PKCS #8 in PEM. No message here shows any of it. */
import { writeAll } from "../../common/system/file_io.ts";
import { decodeText } from "../../common/text/encoding.ts";
import { KEY_HEADING } from "../output/update_marks.ts";
import { InputError, reasonOf } from "../reporting/errors.ts";

const ALGORITHM = "Ed25519";
const PEM = /-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----/;
const MAX_KEY_BYTES = 4096;
const PRIVATE_MODE = 0o600;

export interface UpdateKey {
  /** The public key, in Base64. Signatures are in Base64 too. */
  publicKey: string;
  sign(bytes: Uint8Array<ArrayBuffer>): Promise<string>;
}

/** The second form is how every Ed25519 key starts in Base64. */
export function holdsPrivateKey(text: string): boolean {
  return /PRIVATE KEY-----|MC4CAQAwBQYDK2Vw/.test(text);
}

function readKeyText(path: string): string {
  if (holdsPrivateKey(path)) {
    throw new InputError("--update-key was given the key itself. Save the key to a file, and pass that file's path.");
  }
  try {
    const { isFile, size } = Deno.statSync(path);
    return isFile && size <= MAX_KEY_BYTES ? decodeText(Deno.readFileSync(path)) : "";
  } catch (cause) {
    throw new InputError(
      `Cannot read the update key "${path}": ${reasonOf(cause)}. Check the path, or make a key with keygen.`,
      { cause },
    );
  }
}

export async function readUpdateKey(path: string): Promise<UpdateKey> {
  const base64 = PEM.exec(readKeyText(path))?.[1] ?? "";
  let key: CryptoKey;
  try {
    key = await crypto.subtle.importKey("pkcs8", Uint8Array.fromBase64(base64), ALGORITHM, true, ["sign"]);
  } catch {
    throw new InputError(`The update key "${path}" is not an Ed25519 private key. Pass a file that keygen wrote.`);
  }
  const { x } = await crypto.subtle.exportKey("jwk", key);
  return {
    publicKey: Uint8Array.fromBase64(x!, { alphabet: "base64url" }).toBase64(),
    sign: async (bytes) => new Uint8Array(await crypto.subtle.sign(ALGORITHM, key, bytes)).toBase64(),
  };
}

/** Writes a new private key to `path`, and returns the public key. */
export async function writeUpdateKey(path: string): Promise<string> {
  const { privateKey } = await crypto.subtle.generateKey(ALGORITHM, true, ["sign", "verify"]) as CryptoKeyPair;
  const base64 = new Uint8Array(await crypto.subtle.exportKey("pkcs8", privateKey)).toBase64();
  const text = `${KEY_HEADING}\n-----BEGIN PRIVATE KEY-----\n${base64}\n-----END PRIVATE KEY-----\n`;
  try {
    using file = Deno.openSync(path, { write: true, createNew: true, mode: PRIVATE_MODE });
    writeAll(file, new TextEncoder().encode(text));
    Deno.chmodSync(path, PRIVATE_MODE);
  } catch (cause) {
    if (cause instanceof Deno.errors.AlreadyExists) {
      throw new InputError(`"${path}" exists, and keygen overwrites nothing. Choose another name.`, { cause });
    }
    throw new InputError(`Cannot write "${path}": ${reasonOf(cause)}. Choose a folder that you can write to.`, {
      cause,
    });
  }
  return (await readUpdateKey(path)).publicKey;
}
