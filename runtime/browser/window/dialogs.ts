/** Dialogs that the page draws. A page could forge any answer, so each is checked here. */
import type { Answer } from "../../../bridge/browser/protocol.ts";
import type { DialogShell } from "../../shell/mod.ts";
import type { OfferedFiles } from "./offered_files.ts";
import type { Questions } from "./questions.ts";
import type { Tab } from "../tabs/tab.ts";

function pathsIn(answer: Answer): string[] {
  return Array.isArray(answer) ? answer : [];
}

export function createDialogs(tab: Tab, questions: Questions, offered: OfferedFiles): DialogShell {
  tab.on("list", ({ id, folder }, from) => {
    from.send({ type: "reply", id, json: JSON.stringify(offered.list(folder ?? undefined)) });
  });
  tab.on("exists", ({ id, path }, from) => {
    from.send({ type: "reply", id, json: JSON.stringify(offered.wouldReplace(path)) });
  });
  return {
    opensFilesAndFolders: true,
    wellKnownFolder: () => undefined,
    // `prompt()` and signing in, which have fields, are the browser's own.
    message({ title, message, buttons, cancel }, done): void {
      questions.ask({ kind: "message", title, message, buttons, cancel }, (answer) => {
        done({ button: typeof answer === "number" && answer in buttons ? answer : cancel, input: "" });
      });
    },
    open({ folder, ...request }, done): void {
      const listing = offered.list(folder ?? (request.folders ? undefined : offered.onlyFolder()));
      questions.ask({ kind: "open", ...request, listing }, (answer) => {
        const paths = pathsIn(answer).filter((path) => offered.mayOpen(path, request));
        done(request.multiple ? paths : paths.slice(0, 1));
      });
    },
    save({ folder, ...request }, done): void {
      questions.ask({ kind: "save", ...request, listing: offered.list(folder ?? offered.onlyFolder()) }, (answer) => {
        done(pathsIn(answer).find((path) => offered.maySave(path)));
      });
    },
    dismiss: () => questions.dismissAll(),
  };
}
