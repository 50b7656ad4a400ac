/** The system's errors, as the bridge's. */
import { BridgeError, type ErrorCode } from "../../bridge/protocol/messages.ts";
import { systemErrorCode, systemErrorReason } from "../../common/system/errors.ts";

const KNOWN: Record<string, [ErrorCode, string]> = {
  ENOENT: ["not-found", "does not exist, or its folder does not"],
  ENOTDIR: ["not-found", "does not exist: a file stands where a folder should"],
  EEXIST: ["exists", "exists already"],
  ENOTEMPTY: ["not-empty", "is a folder that is not empty"],
  EISDIR: ["invalid-argument", "is a folder"],
  ENAMETOOLONG: ["invalid-argument", "is too long a name"],
  EROFS: ["read-only", "is on a read-only disk"],
  EACCES: ["denied", "is closed to this user"],
  EPERM: ["denied", "is closed to this app"],
  EFBIG: ["too-large", "would be too large for its disk"],
  ENOSPC: ["io", "does not fit: the disk is full"],
  EDQUOT: ["io", "does not fit: the disk quota is used up"],
};

/** `name` says what the action is about. The system's own message is not passed on, since it may name a path outside. */
export function explained<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof BridgeError || !(error instanceof Error)) throw error;
    const known = KNOWN[systemErrorCode(error) ?? ""];
    if (known) throw new BridgeError(known[0], `"${name}" ${known[1]}`);
    throw new BridgeError("io", `"${name}": ${systemErrorReason(error)}`);
  }
}
