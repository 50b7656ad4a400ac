/** The shortcuts of the app's menus. As in a native window, the page sees a key first. */
import type { Shortcut } from "../../browser/protocol.ts";

const IS_MAC = navigator.platform.startsWith("Mac");

function namesKey(key: string, event: KeyboardEvent): boolean {
  // On a Mac, Option turns a letter into another character.
  const physical = event.altKey && /^(Key|Digit).$/.test(event.code) ? event.code.slice(-1) : undefined;
  return [event.key.replace(/^Arrow/, ""), physical].some((name) => name?.toLowerCase() === key.toLowerCase());
}

function matches(
  { key, control = false, meta = false, alt = false, shift = false }: Shortcut,
  event: KeyboardEvent,
): boolean {
  const hasCommandKeys = IS_MAC
    ? (control || meta) === (event.metaKey || event.ctrlKey)
    : control === event.ctrlKey && meta === event.metaKey;
  // A sign such as + may take Shift to type.
  const hasShift = shift === event.shiftKey || (!shift && /^[^\p{L}\d ]$/u.test(key));
  return hasCommandKeys && hasShift && alt === event.altKey && namesKey(key, event);
}

/** Returns the function that replaces the list. */
export function watchShortcuts(chosen: (id: Shortcut["id"]) => void): (shortcuts: Shortcut[]) => void {
  let current: Shortcut[] = [];

  function choose(event: KeyboardEvent): void {
    const shortcut = event.defaultPrevented ? undefined : current.find((each) => matches(each, event));
    if (!shortcut) return;
    event.preventDefault();
    chosen(shortcut.id);
  }

  addEventListener("keydown", (event) => {
    // Autofill sends events without a key.
    if (!event.isTrusted || !event.key) return;
    // Added anew for each key, so that it follows the page's own listeners.
    removeEventListener("keydown", choose);
    addEventListener("keydown", choose, { once: true });
  }, true);
  return (shortcuts) => {
    current = shortcuts;
  };
}
