import type { Answer } from "../../browser/protocol.ts";
import { type KeyPress, Typing } from "../../typing.ts";
import type { Shown } from "./overlay.ts";

const CONTROL_CHARACTERS = new Map([["Enter", "\r"], ["Tab", "\t"], ["Escape", "\x1B"], ["Backspace", "\b"]]);

function keyPressOf({ key, ctrlKey, metaKey, timeStamp }: KeyboardEvent): KeyPress {
  // Any longer `key` is a name, such as "Shift".
  const character = [...key].length === 1 ? key : CONTROL_CHARACTERS.get(key) ?? "";
  return { character, isShortcut: ctrlKey || metaKey, timestamp: timeStamp };
}

/** Returns a function that shows a dialog once the user has paused in typing. */
export function watchTyping(): (show: () => Shown) => Shown {
  const typing = new Typing((milliseconds, action) => setTimeout(action, milliseconds));
  addEventListener("keydown", (event) => event.isTrusted && event.key && typing.keyPressed(keyPressOf(event)), true);

  return (show) => {
    let shown: Shown | undefined;
    let isDismissed = false;
    const answer = new Promise<Answer>((resolve) =>
      typing.whenPaused(() => {
        if (!isDismissed) shown = show();
        resolve(shown?.answer ?? null);
      })
    );
    function dismiss(): void {
      isDismissed = true;
      shown?.dismiss();
    }
    return { answer, dismiss };
  };
}
