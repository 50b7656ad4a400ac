/** Downloads. Each ends as a whole file, or with the user's knowledge as no file at all. */
import assert from "node:assert/strict";
import { namesIn, textOrNothing, writeFiles } from "../../support/files.ts";
import { eventually } from "../../support/process.ts";
import { startServer } from "../../support/services.ts";
import { DEATH, endsApp, RELOADING } from "./endings.ts";
import { SITE_FILE_SIZE, textOf } from "./site.ts";

/** `address` runs in the page. */
const clickLinkTo = (address) =>
  `(given) => Object.assign(document.createElement("a"), { href: (${address})(given), download: "a.bin" }).click()`;

const blobAddress = ({ size }) => URL.createObjectURL(new Blob([textOf(size)]));

const choosePlace = ({ app, docs }) => app.choose(`${docs}/saved.bin`);

async function choosePlaceAndSeeItBegin(trial) {
  await choosePlace(trial);
  await eventually(() => assert.notDeepEqual(namesIn(trial.docs), []));
}

async function assertWhole({ docs, size }) {
  await eventually(() => assert.deepEqual(namesIn(docs), ["saved.bin"]));
  assert(textOrNothing(`${docs}/saved.bin`) === textOf(size), "The file is not whole");
}

const assertNothing = ({ docs }) => eventually(() => assert.deepEqual(namesIn(docs), []));

/** The server sends half of the file, and the rest once `trial.sendRest` is called. */
function prepareServer(trial, resources) {
  const bytes = new TextEncoder().encode(textOf(trial.size));
  const { promise: mayGoOn, resolve } = Promise.withResolvers();
  async function* halves() {
    yield bytes.subarray(0, bytes.length / 2);
    await mayGoOn;
    yield bytes.subarray(bytes.length / 2);
  }
  const headers = { "Content-Disposition": "attachment", "Content-Length": String(bytes.length) };
  const server = resources.use(startServer(() => new Response(ReadableStream.from(halves()), { headers })));
  resources.defer(resolve);
  trial.given.url = server.url;
  trial.sendRest = resolve;
}

/** A link to another site would open in the browser. */
const loadInFrame = ({ url }) =>
  void document.body.append(Object.assign(document.createElement("iframe"), { src: url }));

export const DOWNLOADS = [
  { name: "of a Blob", start: clickLinkTo(blobAddress), whenUnderWay: choosePlace, check: assertWhole },
  {
    name: "of the site's own file",
    start: clickLinkTo(() => "/large.bin"),
    whenUnderWay: choosePlace,
    check: ({ docs }) => assertWhole({ docs, size: SITE_FILE_SIZE }),
  },
  {
    name: "whose place is not chosen yet",
    start: clickLinkTo(blobAddress),
    isModal: true,
    whenUnderWay: ({ app }) => app.dialog(),
    async check(trial) {
      if (trial.ending !== RELOADING && trial.ending !== DEATH) return await assertNothing(trial);
      await choosePlace(trial);
      await assertWhole(trial);
    },
  },
  {
    name: "from a slow server",
    prepare: prepareServer,
    start: loadInFrame,
    whenUnderWay: choosePlaceAndSeeItBegin,
    async meanwhile(trial) {
      const { app, ending, way, sendRest } = trial;
      if (!endsApp(ending)) return;
      if (way.isForced) return sendRest();
      // The question stays, and the download goes on behind it.
      await app.dialog();
      sendRest();
      await assertWhole(trial);
      await app.answer("Left", "Return");
    },
    async check(trial) {
      trial.sendRest();
      await assertWhole(trial);
    },
  },
  {
    name: "from a server that has stalled",
    fits: endsApp,
    prepare: prepareServer,
    start: loadInFrame,
    whenUnderWay: choosePlaceAndSeeItBegin,
    meanwhile: ({ app, way }) => way.isForced || app.answer("Left", "Return"),
    check: assertNothing,
  },
  {
    name: "from a route",
    // At the app's scheme no link reaches a route once another site's frame was shown.
    needsNewLaunch: true,
    start: clickLinkTo(({ folder, size }) => `/api/halves/${folder}/${size}`),
    whenUnderWay: choosePlaceAndSeeItBegin,
    meanwhile: ({ ending, backendFolder }) => endsApp(ending) && writeFiles(backendFolder, { go: "" }),
    async check(trial) {
      if (trial.ending === DEATH) {
        await trial.app.answer("Return");
        return await assertNothing(trial);
      }
      writeFiles(trial.backendFolder, { go: "" });
      await assertWhole(trial);
    },
  },
];
