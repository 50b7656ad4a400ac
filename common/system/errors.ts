/** Tells the operating system's errors apart by their codes, such as `ENOENT`. */

/** The number of `EDQUOT` on macOS and on Linux. */
const EDQUOT_NUMBERS = ["69", "122"];

/** Nothing for an error that is not the operating system's. */
export function systemErrorCode(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const { code } = error as { code?: unknown };
  if (typeof code === "string" && /^E[A-Z\d]+$/.test(code)) return code;
  // Deno 2.9 gives rarer errors, such as EDQUOT and ESTALE, no code. Their number is only in the message.
  const number = /\(os error (\d+)\)/.exec(error.message)?.[1];
  return number && (EDQUOT_NUMBERS.includes(number) ? "EDQUOT" : "UNKNOWN");
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes(systemErrorCode(error) ?? "");
}

/** The system's reason, without the error's number and the paths that follow it in the message. */
export function systemErrorReason({ message }: Error): string {
  return message.replace(/ \(os error.*/s, "");
}
