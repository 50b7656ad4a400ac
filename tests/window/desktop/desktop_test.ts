import assert from "node:assert/strict";
import { eventually, sleep } from "../../support/process.ts";
import { page, realApp, recorder, runningApp } from "../../support/real_app.ts";
import { inPopup, monitorBus, startLocationService, startNotifier, startTray } from "../../support/services.ts";

const GREEN =
  '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><rect width="20" height="20" fill="#0f0"/></svg>';

function notify(title, options) {
  self.events ??= [];
  const notification = self.latest = new Notification(title, options);
  for (const type of ["show", "click", "close", "error"]) {
    notification[`on${type}`] = () => events.push(`${type} ${title}`);
  }
}

Deno.test("notifications", async () => {
  await using app = await runningApp({ "index.html": page("", "<script>atStart = Notification.permission</script>") });
  const { desktop } = app;
  const heard = (...expected) =>
    app.shows(() => events, expected).then(() => app.evaluate(() => void (events.length = 0)));
  await app.evaluate(notify, "Too early");
  await heard("error Too early");
  assert.deepEqual(
    await app.evaluate(async () => [atStart, await Notification.requestPermission(), Notification.permission]),
    ["default", "granted", "granted"],
  );
  await app.evaluate(notify, "No service");
  await heard("error No service");

  const notifier = await startNotifier(desktop);
  const calls = await monitorBus(desktop, "org.freedesktop.Notifications");
  await app.evaluate(notify, "First", { tag: "a" });
  await heard("show First");
  await app.evaluate(notify, "Ação", { tag: "a", body: "<b>1 & 2</b>" });
  await heard("show Ação");
  assert.equal(notifier.count(), 1);
  assert.match(calls(), /string "Ação" string "&lt;b&gt;1 &amp; 2&lt;\/b&gt;"/);
  desktop.screenshot("notification");
  desktop.xdotool("windowminimize", "--sync", app.window);
  notifier.click(1);
  await heard("click Ação", "close Ação");
  await eventually(() => assert.equal(desktop.xdotool("getactivewindow"), app.window));

  await app.evaluate(notify, "Closed");
  await heard("show Closed");
  await app.evaluate(() => latest.close());
  await heard("close Closed");
  await eventually(() => assert.equal(notifier.count(), 0));

  await app.quit();
  await app.launch();
  assert.equal(await app.evaluate(() => atStart), "granted");
  await app.evaluate(`() => { for (let count = 0; count < 60; count++) (${notify})("Flood", { tag: "flood" }); }`);
  await app.shows(() => ["show", "error"].map((type) => events.filter((event) => event.startsWith(type)).length), [
    50,
    10,
  ]);
});

Deno.test("the badge reaches the launcher, and Reveal the file manager", async () => {
  await using app = await runningApp({}, [], { files: { "Docs/a b.txt": "" }, args: ["Docs"] });
  const launcher = await monitorBus(app.desktop, "com.canonical.Unity.LauncherEntry");
  const manager = await monitorBus(app.desktop, "org.freedesktop.FileManager1");
  const refused = await app.evaluate(async () => {
    for (
      const call of [
        HTMLtoApp.setBadge("3"),
        HTMLtoApp.clearBadge(),
        navigator.setAppBadge(12),
        navigator.setAppBadge(),
        navigator.clearAppBadge(),
      ]
    ) await call;
    await HTMLtoApp.app.reveal(HTMLtoApp.launchItems[0], "a b.txt");
    return await Promise.all(
      [HTMLtoApp.setBadge({}), navigator.setAppBadge(-1), HTMLtoApp.app.reveal(HTMLtoApp.launchItems[0], "..")].map(
        codeOf,
      ),
    );
  });
  assert.deepEqual(refused, ["invalid-argument", "TypeError", "out-of-scope"]);
  const states = () =>
    [...launcher().matchAll(/int64 (\d+).*?boolean (\w+).*?boolean (\w+)/g)].map((match) => match.slice(1).join());
  await eventually(() =>
    assert.deepEqual(states(), ["3,true,false", "0,false,false", "12,true,false", "0,false,true", "0,false,false"])
  );
  assert(launcher().includes(`application://${app.built.id}.desktop`));
  await eventually(() => assert(manager().includes(`"file://${app.folder.at("Docs")}/a%20b.txt"`)));
  // This desktop has no file manager.
  await eventually(() => assert.deepEqual(app.desktop.opened(), [app.folder.at("Docs")]));
});

Deno.test("the menu bar item", async (t) => {
  await using app = await runningApp({
    "index.html": page("", recorder("menubar-click", "menubar-item-click")),
    "green.svg": GREEN,
  });
  const { desktop } = app;
  const hasWindow = (expected) =>
    eventually(() => assert.equal(desktop.windows().some(({ id }) => id === app.window), expected));

  await t.step("on a desktop without a tray, hiding only minimizes", async () => {
    await app.evaluate(
      () => (HTMLtoApp.menuBar.setIcon({ closeToMenuBarOnWindowClose: true }), HTMLtoApp.hideWindow()),
    );
    await eventually(() => assert.match(desktop.tool("xprop", "-id", app.window, "WM_STATE"), /Iconic/));
    await app.evaluate(() => (HTMLtoApp.menuBar.hideIcon(), HTMLtoApp.showWindow()));
  });

  const tray = await startTray(desktop);
  await t.step("it shows the page's image, with a badge drawn on it", async () => {
    await app.evaluate(() => HTMLtoApp.menuBar.setIcon({ image: "green.svg", title: "Timer", tooltip: "Tip" }));
    await eventually(() => assert.deepEqual(desktop.pixel(26, 3), [0, 255, 0]));
    await app.evaluate(() => HTMLtoApp.menuBar.setBadge(1));
    await eventually(() =>
      assert.deepEqual([desktop.pixel(17, 9), desktop.pixel(4, 28)], [[255, 59, 48], [0, 255, 0]])
    );
    const refused = await app.evaluate(() => {
      const { menuBar } = HTMLtoApp;
      return Promise.all(
        [
          menuBar.configure({ image: "none.png" }),
          menuBar.configure({ imagePosition: "up" }),
          menuBar.setMenu([7]),
          menuBar.setMenu("menu"),
        ].map(codeOf),
      );
    });
    assert.deepEqual(refused, Array(4).fill("invalid-argument"));
  });

  await t.step("a function builds the menu on every click", async () => {
    await app.evaluate(() => {
      let count = 0;
      self.chosen = [];
      self.unsubscribe = HTMLtoApp.menuBar.onItemClick((choice) => chosen.push(choice));
      return HTMLtoApp.menuBar.setMenu(async () => [
        { title: "Off", enabled: false },
        { id: "count", title: `Click ${await ++count}`, toggle: true, checked: count === 2 },
        { type: "separator" },
        { title: "More", items: [{ title: "Even more", submenu: [{ id: 7, title: "Deep_er" }] }] },
      ]);
    });
    for (const keys of [["Down", "Return"], ["Down", "Return"], ["Down", "Down", "Right", "Right", "Return"]]) {
      tray.click();
      await inPopup(desktop, keys, "tray-menu");
      await desktop.idle({ withPages: true });
    }
    const expected = [{ id: "count", title: "Click 1", checked: true }, {
      id: "count",
      title: "Click 2",
      checked: false,
    }, { id: 7, title: "Deep_er", checked: false }];
    await app.shows(() => [chosen, heard["menubar-item-click"], heard["menubar-click"].length], [
      expected,
      expected,
      3,
    ]);
  });

  await t.step("closing hides the window and says so once; a menu that throws or stalls offers Show", async () => {
    const before = desktop.geometry(app.window);
    for (const [index, menu] of ["() => missing()", "() => new Promise(() => {})"].entries()) {
      await app.evaluate(`() => HTMLtoApp.menuBar.setMenu(${menu})`);
      desktop.tool("wmctrl", "-i", "-c", app.window);
      await hasWindow(false);
      if (index === 0) await app.dialog("still-running").then(() => app.answer("Return"));
      tray.click();
      await inPopup(desktop, ["Down", "Return"]);
      await hasWindow(true);
      assert(!app.hasDialog());
    }
    await eventually(() => assert.deepEqual(desktop.geometry(app.window), before));
  });

  await t.step("without a menu a click shows the window, and so does removing the item", async () => {
    await app.evaluate(() => (HTMLtoApp.menuBar.setMenu(null), HTMLtoApp.menuBar.hideWindow()));
    await hasWindow(false);
    tray.click();
    await hasWindow(true);
    await app.evaluate(() => HTMLtoApp.hideWindow());
    await hasWindow(false);
    await app.evaluate(() => HTMLtoApp.menuBar.hideIcon());
    await hasWindow(true);
    await eventually(() => assert(!tray.hasIcon()));
  });

  await t.step("Quit still quits", async () => {
    await app.evaluate(
      () => (HTMLtoApp.menuBar.setMenu([{ title: "Mine" }]), HTMLtoApp.menuBar.setIcon({ defaultMenuItems: true })),
    );
    await eventually(() => assert.notDeepEqual(desktop.pixel(4, 28), desktop.pixel(50, 28)));
    await desktop.idle({ withPages: true });
    tray.click();
    await inPopup(desktop, ["Up", "Return"]);
    assert.equal((await app.process.exited()).code, 0);
  });
});

const LONGER_THAN_TRAY_WAIT_MS = 1600;

Deno.test("--menu-bar-only opens no window, unless the desktop has no tray", async () => {
  await using app = await realApp({}, ["--menu-bar-only"]);
  await app.launch();
  await app.desktop.window("Test");
  await app.quit();

  const tray = await startTray(app.desktop);
  await app.loads(() => app.desktop.start(app.built.executable));
  await tray.shown();
  // The app began to wait for a tray before its page loaded. It answers a call only after any timer that was due.
  await sleep(LONGER_THAN_TRAY_WAIT_MS);
  await app.evaluate(() => HTMLtoApp.windows.list());
  await app.desktop.idle();
  assert.deepEqual(app.desktop.windows().map(({ title }) => title), ["panel"]);
  tray.click();
  await app.desktop.window("Test");
});

Deno.test("the camera, the microphone and the location are granted only as built", async () => {
  const env = { HTMLTOAPP_FAKE_DEVICES: "1" };
  const ask = () => {
    const kinds = (constraints) =>
      navigator.mediaDevices.getUserMedia(constraints).then(
        (stream) => stream.getTracks().map(({ kind }) => kind).join(),
        ({ name }) => name,
      );
    const place = () =>
      new Promise((resolve) =>
        navigator.geolocation.getCurrentPosition(({ coords }) => resolve(coords), ({ code }) => resolve(code))
      );
    return kinds({ video: true }).then(async (video) => [video, await kinds({ audio: true }), await place()]);
  };
  await using app = await runningApp({}, [], { env, openGL: true });
  assert.deepEqual(await app.evaluate(ask), ["NotAllowedError", "NotAllowedError", 1]);
  await app.quit();

  app.rebuild(["--permissions", "camera,location"]);
  await app.launch([], { env });
  assert.deepEqual(await app.evaluate(ask), ["video", "NotAllowedError", 2]);
  await app.quit();

  app.rebuild(["--permissions", "microphone,location"]);
  const service = await startLocationService(app.desktop);
  await app.launch([], { env });
  const coords = {
    latitude: 48.5,
    longitude: -9.25,
    accuracy: 30,
    altitude: null,
    altitudeAccuracy: null,
    heading: 90,
    speed: null,
  };
  assert.deepEqual(await app.evaluate(ask), ["NotAllowedError", "audio", coords]);
  await eventually(() => assert.match(service.printed.stdout, /Stop\n$/));
});

Deno.test("the time that the user takes to allow the location does not count towards a page's timeout", async () => {
  const prepare = ({ desktop }) => startLocationService(desktop, { agreesAfterMs: 4000 });
  await using app = await runningApp({}, ["--permissions", "location"], { prepare });
  const latitude = () =>
    new Promise((resolve) => {
      const failed = ({ message }) => resolve(message);
      navigator.geolocation.getCurrentPosition(({ coords }) => resolve(coords.latitude), failed, { timeout: 3500 });
    });
  assert.equal(await app.evaluate(latitude), 48.5);
});
