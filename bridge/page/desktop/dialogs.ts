import type { Dialogs } from "../../htmltoapp.d.ts";
import { type Channel, invalid } from "../channel.ts";

/** Fills in what an options object leaves out. */
export function withDefaults<T extends object>(defaults: T, options: object | undefined): T {
  if (typeof (options ?? {}) !== "object") throw invalid("The options must be an object");
  const given = Object.entries(options ?? {}).filter(([, value]) => value !== undefined && value !== null);
  return { ...defaults, ...Object.fromEntries(given) };
}

export function dialogApi({ call }: Channel): Dialogs {
  const extensions: string[] = [];
  return {
    open: async (options) =>
      await call("dialog.open", withDefaults({ multiple: false, folders: false, extensions }, options)),
    save: async (options) => await call("dialog.save", withDefaults({ suggestedName: "", extensions }, options)),
    message: async (options) =>
      await call("dialog.message", withDefaults({ title: "", message: "", buttons: ["OK"] }, options)),
  };
}
