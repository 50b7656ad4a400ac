/** A failure that is not the input's fault. Its message names the cause and the fix. */
export class BuildError extends Error {
  override name = "BuildError";
}

/** Bad input or usage. Its message names the cause and the fix. */
export class InputError extends BuildError {
  override name = "InputError";
}

/** Input past a limit. It stops a build even where a damaged file of that kind would only be passed over. */
export class LimitError extends InputError {}

/** An error's first line, without the "(os error 13): open '…'" that Deno appends. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.split("\n")[0].replace(/ \(os error \d+\).*/, "").replace(/\.$/, "");
}
