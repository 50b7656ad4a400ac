/** The dialog that asks before unsaved work is discarded. */
import type { MessageRequest } from "../shell/mod.ts";

type Choice = "save" | "cancel" | "discard";

/** `subject` is the document's name or the window's title, where the app's name would not say what is meant. */
export function unsavedQuestion(
  appName: string,
  subject: string | undefined,
  { quits, canSave }: { quits: boolean; canSave: boolean },
): { question: MessageRequest; choices: Choice[] } {
  if (canSave) {
    const title = subject ? `Do you want to save the changes to "${subject}"?` : "Do you want to save your changes?";
    const message = "Your changes will be lost if you don't save them.";
    const question = { title, message, buttons: ["Save", "Cancel", "Don't Save"], cancel: 1 };
    return { question, choices: ["save", "cancel", "discard"] };
  }
  const question = {
    title: `${subject ? `"${subject}"` : appName} has unsaved changes.`,
    message: `Your changes will be lost if you ${quits ? "quit" : "close this window"} now.`,
    buttons: ["Cancel", quits ? "Quit Without Saving" : "Close Without Saving"],
    cancel: 0,
  };
  return { question, choices: ["cancel", "discard"] };
}
