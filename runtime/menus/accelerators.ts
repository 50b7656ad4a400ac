/** Reads shortcuts such as `CmdOrCtrl+Shift+S`. */
import { BridgeError } from "../../bridge/protocol/messages.ts";
import type { Accelerator, NamedKey, Shell } from "../shell/mod.ts";

type Modifier = Exclude<keyof Accelerator, "key">;

const KEYS = new Map<string, NamedKey | " " | "+" | "-">([
  ...([
    "Enter",
    "Tab",
    "Escape",
    "Backspace",
    "Delete",
    "Up",
    "Down",
    "Left",
    "Right",
    "Home",
    "End",
    "PageUp",
    "PageDown",
  ] as const)
    .map((name) => [name.toLowerCase(), name] as const),
  ["return", "Enter"],
  ["esc", "Escape"],
  ["space", " "],
  ["plus", "+"],
  ["minus", "-"],
]);

function modifierNamed(name: string, platform: Shell["platform"]): Modifier | undefined {
  // Without a Command key, a page's `Cmd` means Control.
  if (/^(cmd|command)(or(ctrl|control))?$/.test(name)) return platform === "macos" ? "meta" : "control";
  if (/^(ctrl|control)$/.test(name)) return "control";
  if (/^(alt|option|opt)$/.test(name)) return "alt";
  if (/^(super|meta)$/.test(name)) return "meta";
  return name === "shift" ? name : undefined;
}

function keyNamed(name: string): string | undefined {
  if (/^f([1-9]|1\d|20)$/.test(name)) return name.toUpperCase();
  return KEYS.get(name.replace(/^arrow/, "")) ?? (/^[\p{L}\p{N}\p{P}\p{S}]$/u.test(name) ? name : undefined);
}

export function parseAccelerator(text: string, platform: Shell["platform"]): Accelerator {
  const names = text.toLowerCase().replace(/(^|\+)\s*\+\s*$/, "$1plus").split("+").map((name) => name.trim());
  const key = keyNamed(names.pop()!);
  const modifiers = names.map((name) => modifierNamed(name, platform));
  if (key === undefined || modifiers.includes(undefined)) {
    throw new BridgeError(
      "invalid-argument",
      `"${text.slice(0, 60)}" is not a shortcut. Write it as CmdOrCtrl+Shift+S`,
    );
  }
  return { key, ...Object.fromEntries(modifiers.map((modifier) => [modifier, true])) };
}
