/** The dialogs that a page can bring up: `HTMLtoApp.dialog`, `alert` and its kin, and file inputs. */
import * as v from "valibot";
import type { Item } from "../../bridge/htmltoapp.d.ts";
import { originOf } from "../../common/manifest/mod.ts";
import { parentOf } from "../../common/paths.ts";
import { PickerStartSchema } from "../app/files/picker_folders.ts";
import { acceptedExtensions, safeFileName } from "../dialogs/file_names.ts";
import { clipped, ClippedText, Label } from "../guards/arguments.ts";
import type { Reply } from "../page/calls.ts";
import type { Cancel, MessageRequest, ScriptDialog, WebViewEvents } from "../shell/mod.ts";
import type { WindowContext } from "./context.ts";
import { setUpDiskFiles } from "./disk_files.ts";
import type { Gestures } from "./navigation/gestures.ts";

const MAX_BUTTONS = 8;
const Extensions = v.pipe(v.array(Label), v.maxLength(1000));

function requestFor({ kind, message, input }: ScriptDialog, title: string): MessageRequest {
  if (kind === "alert") return { title, message, buttons: ["OK"], cancel: 0 };
  if (kind === "beforeunload") {
    return {
      title: "Leave this page?",
      message: "Changes that you made may not be saved.",
      buttons: ["Leave", "Stay"],
      cancel: 1,
    };
  }
  return {
    title,
    message,
    buttons: ["OK", "Cancel"],
    cancel: 1,
    input: kind === "prompt" ? clipped(input ?? "", 2 ** 20) : undefined,
  };
}

export function setUpDialogs(
  context: WindowContext,
  gestures: Gestures,
): Pick<WebViewEvents, "scriptDialog" | "signIn" | "chooseFiles"> {
  const { app: { manifest, grants, recent, pickerFolders }, page, dialogs, self } = context;
  const diskFiles = setUpDiskFiles(context);
  /** The current document's dialogs, which are cancelled when it goes. */
  const documentDialogs = new Set<Cancel>();
  page.onDocumentGone(() => {
    for (const cancel of documentDialogs) cancel();
  });

  function tiedToDocument<Request, Answer>(
    show: (request: Request, done: (answer: Answer) => void) => Cancel,
  ): (request: Request, done: (answer: Answer) => void) => void {
    return (request, done) => {
      // The answer comes on a later turn, since each caller has made sure that the queue admits a dialog.
      const cancel = show(request, (answer) => {
        documentDialogs.delete(cancel);
        done(answer);
      });
      documentDialogs.add(cancel);
    };
  }

  const ask = tiedToDocument(dialogs.ask);
  const open = tiedToDocument(dialogs.open);
  const save = tiedToDocument(dialogs.save);

  function replyWithItems<T>(reply: Reply<T>, paths: string[], toSave: boolean, pick: (items: Item[]) => T): void {
    try {
      const items = paths.map((path) => grants.add(path, { toSave }));
      recent.note(items);
      reply(pick(items));
    } catch (error) {
      reply(error as Error);
    }
  }

  function speakerOf({ origin }: ScriptDialog): string {
    const other = origin === undefined || origin === originOf(manifest) ? self().otherHost() : origin;
    return other === undefined ? manifest.name : `A page at ${other || "another site"} says`;
  }

  const start = v.optional(PickerStartSchema);
  const Open = v.object({ multiple: v.boolean(), folders: v.boolean(), extensions: Extensions, start });
  page.handleLater("dialog.open", Open, ({ multiple, folders, extensions, start }, reply) => {
    dialogs.admit();
    const request = { multiple, folders, files: !folders, extensions: folders ? [] : acceptedExtensions(extensions) };
    open({ ...request, folder: start && pickerFolders.startOf(start) }, (paths) => {
      if (start && paths.length > 0) pickerFolders.remember(start, folders ? paths[0] : parentOf(paths[0]));
      replyWithItems(reply, paths, false, (items) => items);
    });
  });

  page.handleLater("dialog.save", v.object({ suggestedName: Label, extensions: Extensions, start }), (args, reply) => {
    dialogs.admit();
    const { start } = args;
    const extensions = acceptedExtensions(args.extensions);
    const name = safeFileName(args.suggestedName);
    const suggestedName = extensions.length && !name.includes(".") ? `${name}.${extensions[0]}` : name;
    save({ suggestedName, extensions, folder: start && pickerFolders.startOf(start) }, (path) => {
      if (start && path) pickerFolders.remember(start, parentOf(path));
      replyWithItems(reply, path ? [path] : [], true, ([item]) => item ?? null);
    });
  });

  const Buttons = v.pipe(v.array(v.pipe(Label, v.nonEmpty())), v.minLength(1), v.maxLength(MAX_BUTTONS));
  page.handleLater(
    "dialog.message",
    v.object({ title: ClippedText, message: ClippedText, buttons: Buttons }),
    (args, reply) => {
      dialogs.admit();
      const named = args.buttons.findIndex((title) => /^cancel$/i.test(title));
      const cancel = named < 0 ? args.buttons.length - 1 : named;
      ask({ ...args, title: args.title || manifest.name, cancel }, ({ button }) => reply(button));
    },
  );

  return {
    scriptDialog(dialog, answer): void {
      if (!dialogs.admits()) return answer(undefined);
      const request = requestFor(dialog, speakerOf(dialog));
      dialogs.ask(request, ({ button, input }) => answer(button === 0 ? input : undefined));
    },
    signIn(host, answer): void {
      if (!dialogs.admits()) return answer(undefined);
      const request = {
        title: `Sign in to ${host}`,
        message: "Enter your name and your password.",
        buttons: ["Sign In", "Cancel"],
        cancel: 1,
        input: "",
        asksPassword: true,
      };
      dialogs.ask(request, ({ button, input, password = "" }) => {
        answer(button === 0 ? { user: input, password } : undefined);
      });
    },
    chooseFiles({ multiple, folders: knownToWantFolders }, answer): void {
      const diskPath = diskFiles.takePath();
      if (diskPath !== undefined) return answer([diskPath]);
      const input = gestures.takeFileInput();
      const folders = knownToWantFolders || (input?.folders ?? false);
      const extensions = acceptedExtensions(folders ? [] : input?.accept.split(",") ?? []);
      if (dialogs.admits()) open({ multiple, folders, files: !folders, extensions }, answer);
      else answer([]);
    },
  };
}
