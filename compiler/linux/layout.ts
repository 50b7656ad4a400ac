/** Where things lie in a Linux app's folder. */

export const LINUX_RESOURCES = "resources";
/** With the stock engine, the app's executable is a script that starts this file. */
export const LINUX_STOCK_ENGINE = `${LINUX_RESOURCES}/deno`;

export function desktopFileName(id: string): string {
  return `${id}.desktop`;
}
