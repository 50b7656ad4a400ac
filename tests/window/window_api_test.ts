import assert from "node:assert/strict";
import { eventually, sleep } from "../support/process.ts";
import { page, realApp, runningApp } from "../support/real_app.ts";
import { drag, inPopup, startServer } from "../support/services.ts";

const hasState = (app, name, expected = true) =>
  eventually(() =>
    assert.equal(app.desktop.tool("xprop", "-id", app.window, "_NET_WM_STATE").includes(name), expected, name)
  );

Deno.test("the page controls its window", async (t) => {
  await using app = await runningApp({}, ["--name", "Panes", "--app-version", "2.1"]);
  const { desktop } = app;
  const call = (name, ...args) => app.evaluate((name, args) => HTMLtoApp.window[name](...args), name, args);
  const hasSize = (...size) => app.shows(() => [innerWidth, innerHeight], size);

  await t.step("bounds, limits and events", async () => {
    await app.evaluate(() => {
      self.events = new Set();
      for (const name of ["move", "resize", "focus", "blur"]) HTMLtoApp.window.on(name, () => events.add(name));
    });
    const bounds = { x: 60, y: 80, width: 500, height: 300 };
    await call("setBounds", bounds);
    await app.shows(() => HTMLtoApp.window.getBounds(), bounds);
    await hasSize(500, 300);
    await call("setMinSize", 550, 0);
    await call("setMaxSize", 800, 600);
    await hasSize(550, 300);
    desktop.xdotool("windowsize", app.window, 1200, 850);
    await hasSize(800, 600);
    await call("setMaxSize", 0, 0);
    await call("setBounds", { x: 9000 });
    await app.shows(async () => (await HTMLtoApp.window.getBounds()).x, 240);
    await call("setBounds", { x: 0, width: 600 });
    await hasSize(600, 600);
    await call("center");
    await app.shows(async () => (await HTMLtoApp.window.getBounds()).x, 340);
    const screen = { x: 0, y: 0, width: 1280, height: 900 };
    assert.deepEqual(await call("screens"), [{ bounds: screen, workArea: screen, scale: 1, primary: true }]);
  });

  await t.step("each call builds on the one before, whether or not the window has got there", async () => {
    for (const width of [700, 640, 600]) {
      const bounds = { x: 640 - width / 2, y: 30, width, height: 600 };
      const told = await app.evaluate((width) => {
        const { window } = HTMLtoApp;
        window.setBounds({ width });
        window.center();
        window.setBounds({ y: 30 });
        return window.getBounds();
      }, width);
      assert.deepEqual(told, bounds);
      await hasSize(width, 600);
      await app.shows(() => HTMLtoApp.window.getBounds(), bounds);
    }
  });

  await t.step("new limits leave the window at the size that the user gave it", async () => {
    // GTK would lose it only when a request crosses a notice from the window manager, so try often.
    for (let round = 0; round < 20; round++) {
      await call("setMinSize", 0, 0);
      await call("setBounds", { width: 500, height: 300 });
      await hasSize(500, 300);
      await call("setMinSize", 550, 0);
      await call("setMaxSize", 600, 600);
      await hasSize(550, 300);
      desktop.xdotool("windowsize", app.window, 1200, 850);
      await hasSize(600, 600);
      await call("setMaxSize", 0, 0);
      await desktop.idle();
      assert.equal(desktop.geometry(app.window).width, 600);
    }
  });

  await t.step("states", async () => {
    for (
      const [name, args, state] of [["maximize", [], "MAXIMIZED"], ["setFullscreen", [true], "FULLSCREEN"], [
        "minimize",
        [],
        "HIDDEN",
      ]]
    ) {
      await call(name, ...args);
      await hasState(app, state);
      await desktop.idle();
      await call("restore");
      await hasState(app, state, false);
    }
    await app.shows(() => [...events].sort(), ["blur", "focus", "move", "resize"]);
    await call("setAlwaysOnTop", true);
    await hasState(app, "ABOVE");
    await call("setResizable", false);
    await eventually(() =>
      assert.match(
        desktop.tool("xprop", "-id", app.window, "WM_NORMAL_HINTS"),
        /minimum size: 600 by (\d+)\s.*maximum size: 600 by \1/,
      )
    );
    await call("setZoom", 2);
    await hasSize(300, 300);
    await app.evaluate(() => HTMLtoApp.setWindowTitle("Ação\0 100%s"));
    await desktop.window("Ação 100%s");
    assert.deepEqual(await app.evaluate(() => HTMLtoApp.app), {
      name: "Panes",
      id: app.built.id,
      version: "2.1",
      platform: "linux",
    });
  });

  await t.step("wrong arguments are refused", async () => {
    const codes = await app.evaluate(async () => {
      const { window, menu, dialog, app, recent, http } = HTMLtoApp;
      const cycle = [{ title: "a" }];
      cycle[0].submenu = cycle;
      const calls = [
        () => window.setBounds({ width: -1 }),
        () => window.setBounds({ x: NaN }),
        () => window.setBounds(),
        () => window.setMinSize("a"),
        () => window.setMaxSize(10, 10),
        () => window.setResizable("no"),
        () => window.setFullscreen(),
        () => window.setZoom(0),
        () => window.setDocumentEdited(1),
        () => window.on("spin", () => {}),
        () => window.on("move"),
        () => menu.set({}),
        () => menu.set([{ title: "Leaf" }]),
        () => menu.set(cycle),
        () => menu.popup([{ role: "dance" }]),
        () => menu.popup([{ title: "a", accelerator: "Hyper+Q" }]),
        () => dialog.open({ extensions: "md" }),
        () => dialog.save("name"),
        () => dialog.message({ buttons: [] }),
        () => app.openExternal(7),
        () => recent.open(),
        () => http.fetch("http://"),
      ];
      return await Promise.all(calls.map((call) => codeOf(Promise.resolve().then(call))));
    });
    assert.deepEqual([codes, app.log()], [codes.map(() => "invalid-argument"), ""]);
  });

  await t.step("the page may object to closing and to quitting, and unsaved work is asked about", async () => {
    await app.evaluate(() => {
      self.asked = [];
      self.stopClosing = HTMLtoApp.window.onCloseRequested(() => (asked.push("close"), false));
      self.stopQuitting = HTMLtoApp.app.onBeforeQuit(
        async () => (asked.push("quit"),
          await HTMLtoApp.dialog.message({ title: "Quit?", buttons: ["Yes", "No"] }) === 0),
      );
    });
    app.key("ctrl+w");
    await app.shows(() => asked, ["close"]);
    app.key("ctrl+q");
    await app.dialog();
    // Time is the input here: longer than the page is given when no dialog is open. The answer comes after that timer.
    await sleep(3500);
    await app.answer("Escape");
    await app.evaluate(() => (stopClosing(), stopQuitting(), HTMLtoApp.window.setDocumentEdited(true)));
    await desktop.window("*Ação 100%s");
    app.key("ctrl+w");
    await app.answer("Escape");
    assert.deepEqual(await app.evaluate(() => asked), ["close", "quit"]);
    app.key("ctrl+q");
    await app.dialog();
    app.key("Tab", "Return");
    assert.equal((await app.process.exited()).code, 0);
  });
});

Deno.test("the page's own menus", async (t) => {
  await using app = await runningApp({ "index.html": page("<input id=field>") });
  const chose = (...expected) =>
    app.shows(() => chosen.map(({ id, checked }) => `${id} ${checked}`), expected).then(() =>
      app.evaluate(() => void (chosen.length = 0))
    );
  await app.evaluate(() => {
    self.chosen = [];
    HTMLtoApp.menu.onItemClick((choice) => chosen.push(choice));
    const item = (id, accelerator, more) => ({ id, title: id, accelerator, ...more });
    return HTMLtoApp.menu.set([{
      title: "Note",
      submenu: [
        item("save", "CmdOrCtrl+Shift+S"),
        item("off", "F3", { enabled: false }),
        item("wrap", "F2", { toggle: true }),
        { type: "separator" },
        item("small", "Alt+1", { radio: "size", checked: true }),
        item("large", "Alt+2", { radio: "size" }),
        { role: "zoomIn", title: "Bigger" },
      ],
    }]);
  });

  await t.step("accelerators, checks, radio groups and roles", async () => {
    app.key("ctrl+shift+s", "F3", "F2", "F2", "F2", "alt+2");
    await chose("save false", "wrap true", "wrap false", "wrap true", "large true");
    app.key("F10");
    await inPopup(app.desktop, ["Down", "Down", "Return"], "own-menu");
    await chose("wrap false");
    app.key("ctrl+equal");
    await app.shows(() => innerWidth < 1100, true);
    app.key("ctrl+0");
    await app.evaluate(() => HTMLtoApp.window.setZoom(1));
  });

  await t.step("a context menu gives what was chosen", async () => {
    await app.evaluate(() => {
      oncontextmenu = (event) =>
        void (event.preventDefault(),
          self.outcome = HTMLtoApp.menu.popup([{ id: "a", title: "A" }, { id: "b", title: "B", toggle: true }]));
    });
    for (
      const [keys, expected] of [[["Down", "Down", "Return"], { id: "b", title: "B", checked: true }], [
        ["Escape"],
        null,
      ]]
    ) {
      await app.click("#field", 3, { held: true });
      await inPopup(app.desktop, keys, "context-menu");
      assert.deepEqual(await app.outcome(), expected);
    }
    await chose("b true");
  });

  await t.step("the Edit commands and Quit are kept", async () => {
    await app.click("#field");
    app.type("ab");
    app.key("ctrl+z");
    await app.shows(() => field.value, "");
    await app.quit();
  });
});

Deno.test("the window's settings from the build", async () => {
  const gate = Promise.withResolvers();
  await using server = startServer(() => gate.promise.then(() => new Response("")));
  const bar =
    "<div style='--htmltoapp-drag: drag; height: 60px'><span id=grip>Grip</span> <button id=button onclick='self.clicked = true'>B</button></div>";
  const flags = [
    "--title-bar",
    "hidden",
    "--background-color",
    "123",
    "--always-on-top",
    "--width",
    "600",
    "--height",
    "400",
    "--min-width",
    "500",
  ];
  await using app = await realApp({ "index.html": page(bar, `<link rel=stylesheet href="${server.url}">`) }, flags, {
    openGL: true,
  });
  const { desktop } = app;
  const launching = app.launch();
  await desktop.window("Test");
  const colour = await eventually(() => assert.deepEqual(desktop.pixel(640, 450), [0x11, 0x22, 0x33])).catch((
    error,
  ) => error);
  desktop.screenshot("background");
  gate.resolve();
  await launching;
  assert.ifError(colour);
  await hasState(app, "ABOVE");
  assert.deepEqual(desktop.geometry(app.window), { x: 340, y: 250, width: 600, height: 400 });

  await app.click("#button");
  await app.shows(() => self.clicked, true);
  const [x, y] = await app.centreOf("#grip");
  await drag(desktop, [[x, y], [x - 50, y + 30], [x - 100, y + 60]]);
  await eventually(() => assert.deepEqual(desktop.geometry(app.window), { x: 240, y: 310, width: 600, height: 400 }));
  desktop.xdotool("windowsize", app.window, 200, 200);
  await app.shows(() => [innerWidth, innerHeight], [500, 200]);
  await app.quit();

  app.rebuild(["--fixed-size"]);
  await app.launch();
  desktop.xdotool("windowsize", app.window, 900, 700);
  await desktop.idle({ withPages: true });
  await app.shows(() => [innerWidth, innerHeight], [600, 400]);
  await app.quit();
  app.rebuild(["--fullscreen"]);
  await app.launch();
  await app.shows(() => [innerWidth, innerHeight], [1280, 900]);
});
