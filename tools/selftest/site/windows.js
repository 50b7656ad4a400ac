import { expect, next, reportUrl, until } from "./checks.js";

const { windows } = HTMLtoApp;
const titles = async () => (await windows.list()).map(({ title }) => title);
const isAlone = async () => (await windows.list()).length === 1;

/** Later checks open other items. */
const [folder] = HTMLtoApp.launchItems;

export const WINDOWS = {
  "window.open gives the app's page a window with an opener and the bridge": async () => {
    const popup = open("/window.html", "popup", "width=320,height=240");
    const { data } = await next(self, "message");
    expect([data.id === HTMLtoApp.window.id, data.windows], [false, 2]);
    await until(async () => popup.innerWidth === 320 && (await titles()).includes("Second window"));
    popup.close();
    await until(async () => popup.closed && await isAlone());
  },
  "A blank window shows what is written into it": async () => {
    const blank = open();
    blank.document.write("<title>Written</title>");
    blank.document.close();
    await until(async () => (await titles()).includes("Written"));
    blank.close();
    await until(isAlone);
  },
  "A blob opens in a window": async () => {
    const preview = open(URL.createObjectURL(new Blob(["<title>Blob</title>"], { type: "text/html" })));
    await until(async () => (await titles()).includes("Blob"));
    preview.close();
    await until(isAlone);
  },
  "Another site's popup names its host, keeps its opener and has no bridge": async () => {
    const popup = open(`${reportUrl}popup`, "other", "popup");
    expect((await next(self, "message")).data, "undefined");
    await until(async () => (await titles()).includes(new URL(reportUrl).host));
    popup.close();
    await until(isAlone);
  },
  // At the HTTP origin the app now asks the system which program makes each such request.
  "An opened item still loads after a page from another port": async () =>
    expect((await fetch(folder.baseURL)).status, 200),
  "windows.open reuses a name, and windows.close closes": async () => {
    const { id } = await windows.open("/window.html", { name: "tools", title: "Tools" });
    expect(await windows.open("/window.html", { name: "tools" }), { id, name: "tools", title: "Tools" });
    await until(() => localStorage.secondWindow === String(id));
    await windows.close(id);
    await until(isAlone);
  },
  "A represented item and a Dock menu are accepted": async () => {
    await HTMLtoApp.window.setRepresentedItem(atStart.items[0]);
    await HTMLtoApp.app.setDockMenu([{ title: "Item" }]);
  },
};
