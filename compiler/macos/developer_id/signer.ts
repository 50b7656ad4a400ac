import { ToolError } from "../../host/programs.ts";

/** Signing with a Developer ID, which other makers' tools do. Each method throws unless the tool succeeds. */
export interface Signer {
  /** Replaces the ad hoc signatures, under the hardened runtime. */
  signApp(app: string, entitlements: readonly string[]): Promise<void>;
  signImage(dmg: string): Promise<void>;
  /** Submits an app or a disk image, waits for Apple's answer and staples the ticket. Absent without `--notarize`. */
  notarize?(path: string): Promise<void>;
}

/** Apple usually answers within minutes, and a team's first submissions can take hours. */
export const NOTARY_WAIT_SECONDS = 3 * 60 * 60;

export const ENTITLEMENTS_FILE = "app.entitlements";
export const EXTENSION_ENTITLEMENTS_FILE = "extension.entitlements";

/** Apple has examined a submission and refused it. */
export class NotarizationRefused extends ToolError {
  constructor(log: string) {
    super("Apple did not notarize it. Fix the issues in its log, and build again.", log);
  }
}
