/**
 * Tries each way to end something against each kind of work that may be under way. `SEED=<number>` chooses the order,
 * the variants and the moments. `PAIR=<pattern>` tries every variant whose name matches.
 */
import assert from "node:assert/strict";
import { CALLS } from "./endings/calls.ts";
import { Choices } from "./endings/choices.ts";
import { DIALOGS } from "./endings/dialogs.ts";
import { DOWNLOADS } from "./endings/downloads.ts";
import { ENDINGS } from "./endings/endings.ts";
import { PRINTS } from "./endings/prints.ts";
import { SAVES } from "./endings/saves.ts";
import { openStage } from "./endings/stage.ts";
import { STREAMS } from "./endings/streams.ts";
import { WATCHES } from "./endings/watches.ts";

const SEED = Number(Deno.env.get("SEED") ?? 1);
const PAIR = Deno.env.get("PAIR");

const WORK = {
  "a print": PRINTS,
  "a dialog": DIALOGS,
  "a download": DOWNLOADS,
  "a save": SAVES,
  "a stream": STREAMS,
  "a watch": WATCHES,
  "a call": CALLS,
};
/** There are many ways to save, and they matter most. */
const TRIES = { "a save": 3 };

function planTrials(choices) {
  const trials = [];
  for (const [ending, ways] of Object.entries(ENDINGS)) {
    for (const [kind, variants] of Object.entries(WORK)) {
      const fitting = variants.filter((work) => work.fits?.(ending) ?? true);
      const dealt = Array.from({ length: TRIES[kind] ?? 1 }, () => choices.deal(fitting));
      for (const work of PAIR === undefined ? dealt : fitting) {
        const way = choices.deal(ways.filter(({ needsInput }) => !(needsInput && work.isModal)));
        // A popup shares its opener's process, so both stand still while one waits in a dialog.
        const layouts = work.blocksPage ? ["main", "extra"] : ["main", "extra", "popup", "opener"];
        const trial = {
          ending,
          way,
          work,
          layout: choices.pick(layouts),
          momentMs: choices.pick([0, 0, 5, 30, 150]),
        };
        const name =
          `${ending} during ${kind}: ${work.name}, ${way.name}, ${trial.layout} window, ${trial.momentMs} ms`;
        trials.push({ ...trial, name, size: choices.pick([50_000, 2_500_000, 2_500_000, 9_000_000]) });
      }
    }
  }
  return choices.shuffle(trials.filter(({ name }) => new RegExp(PAIR ?? "").test(name)));
}

Deno.test(`nothing crashes, hangs or is lost when something ends during other work (seed ${SEED})`, async (t) => {
  const trials = planTrials(new Choices(SEED));
  assert(trials.length > 0, `No pair has "${PAIR}" in its name`);
  await using stage = await openStage();
  for (const trial of trials) await t.step(`${trial.name}, ${trial.size} bytes`, () => stage.play(trial));
});
