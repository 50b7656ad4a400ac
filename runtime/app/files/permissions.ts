/** What the user is asked about handles: whether a viewer may change an item, and whether a stored handle still holds. */
import * as v from "valibot";
import { nameOf } from "../../../common/paths.ts";
import type { DialogQueue } from "../../dialogs/queue.ts";
import { Label, PathText } from "../../guards/arguments.ts";
import type { AppContext } from "../context.ts";
import { checkUnchanged } from "./grants.ts";
import { StoredHandles, type StoredPlace } from "./stored_handles.ts";
import type { RecentItems } from "./recent.ts";

type Answer = "once" | "always" | "no";

interface Question {
  title: string;
  place: StoredPlace;
  write: boolean;
  /** The first is the default, and Escape chooses the last. */
  choices: [label: string, answer: Answer][];
}

const ALWAYS: Question["choices"][number] = ["Allow on Every Visit", "always"];

function topicOf({ path }: StoredPlace, write: boolean): string {
  return `${write ? "write" : "read"} ${path}`;
}

export function setUpFilePermissions(
  { manifest, pages, grants, store, windows }: AppContext,
  recent: RecentItems,
): void {
  const kept = new StoredHandles(store);
  /** The user's answers, by topic. A refusal stands until the app quits. */
  const answers = new Map<string, Answer>();
  const waiting = new Map<string, ((isAllowed: boolean) => void)[]>();

  const isRefused = (place: StoredPlace, write: boolean): boolean => answers.get(topicOf(place, write)) === "no";

  /** Asks the user. Identical questions at the same time share one dialog. */
  function askUser(dialogs: DialogQueue, question: Question, done: (isAllowed: boolean) => void): void {
    const { title, place, write, choices } = question;
    const topic = topicOf(place, write);
    const others = waiting.get(topic);
    if (others) {
      others.push(done);
      return;
    }
    dialogs.admit();
    const listeners = [done];
    waiting.set(topic, listeners);
    const buttons = choices.map(([label]) => label);
    dialogs.ask({ title, message: place.path, buttons, cancel: buttons.length - 1 }, ({ button }) => {
      const [, answer] = choices[button];
      waiting.delete(topic);
      answers.set(topic, answer);
      if (answer === "always") kept.allowAlways(place, { write });
      for (const listener of listeners) listener(answer !== "no");
    });
  }

  function grantAgain(place: StoredPlace & { key: string }, write: boolean): { id: string; key: string } | Error {
    try {
      const item = grants.add(place.path, { expected: place });
      if (write) grants.allowWriting(item.id);
      return { id: item.id, key: place.key };
    } catch (error) {
      return error as Error;
    }
  }

  let hasClonedHandles = kept.wasEverSaved;
  if (hasClonedHandles) pages.setState({ hasClonedHandles });

  recent.onClear(() => kept.withdrawAllowances());

  pages.handleLater("items.mayWrite", v.object({ id: v.string(), ask: v.boolean() }), (args, reply, { dialogs }) => {
    const place = grants.get(args.id);
    function answer(isAllowed: boolean): void {
      if (isAllowed) grants.allowWriting(args.id);
      reply(isAllowed ? "granted" : "denied");
    }
    if (place.writable) return reply("granted");
    if (kept.allowanceOf(place)?.write) return answer(true);
    if (isRefused(place, true)) return reply("denied");
    if (!args.ask) return reply("prompt");
    const title = `Let ${manifest.name} save changes to "${nameOf(place.path)}"?`;
    const choices: Question["choices"] = [["Save Changes", "once"], ALWAYS, ["Cancel", "no"]];
    askUser(dialogs, { title, place, write: true, choices }, answer);
  });

  pages.handle("handles.keep", v.object({ id: v.string(), key: Label }), ({ id, key }) => {
    kept.keep(key, grants.get(id));
    if (hasClonedHandles) return;
    hasClonedHandles = true;
    pages.setState({ hasClonedHandles });
    for (const { page } of windows.all) page.emit("handles.firstCloned", null);
  });

  const Renewal = v.object({
    path: PathText,
    relativePath: PathText,
    kind: v.picklist(["file", "directory"]),
    seal: Label,
    write: v.boolean(),
    ask: v.boolean(),
  });
  pages.handleLater("handles.renew", Renewal, (args, reply, { dialogs }) => {
    const place = kept.placeOf(args);
    if (!place) return reply("denied");
    kept.keep(place.key, place);
    const opened = grants.find(place);
    if (opened) return reply({ id: opened.id, key: place.key });
    checkUnchanged(place);
    if (kept.allowanceOf(place)) return reply(grantAgain(place, false));
    // An editor may change whatever it may open, and the question has to say so.
    const write = args.write || manifest.openWith.role === "editor";
    if (isRefused(place, write)) return reply("denied");
    if (!args.ask) return reply("prompt");
    const title = `Let ${manifest.name} ${write ? "view and change" : "view"} "${nameOf(place.path)}" again?`;
    const choices: Question["choices"] = [["Allow This Time", "once"], ALWAYS, ["Don't Allow", "no"]];
    askUser(dialogs, { title, place, write, choices }, (isAllowed) => {
      reply(isAllowed ? grantAgain(place, write) : "denied");
    });
  });

  // Some pages never request permission, and have their user pick the folder again to get Chrome's question.
  pages.handleLater("handles.folderPicked", v.object({ id: v.string() }), ({ id }, reply, { dialogs }) => {
    const place = grants.get(id);
    const write = place.writable;
    if (answers.has(topicOf(place, write)) || !kept.wasKeptEarlier(place) || kept.allowanceOf(place)) return reply();
    const title = `Let ${manifest.name} ${write ? "view and change" : "view"} "${nameOf(place.path)}" on every visit?`;
    askUser(dialogs, { title, place, write, choices: [ALWAYS, ["Only This Time", "once"]] }, () => reply());
  });
}
