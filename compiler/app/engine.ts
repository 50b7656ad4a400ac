import type { AppManifest } from "../../common/manifest/mod.ts";
import type { Binary } from "../bytes/binary.ts";

/** What runs an app's JavaScript: a Deno binary, and the runtime that it runs. */
export interface Engine {
  kind: AppManifest["engine"];
  /** One binary for each of the target's machines, in their order. */
  binaries: Binary[];
  /** The runtime bundle, which a stock engine needs beside it. */
  runtime: Uint8Array;
}
