/** A private desktop: a display, a session bus, a window manager and a home folder. */
import assert from "node:assert/strict";
import { processesWith } from "../../scripts/test/run_folder.ts";
import { tempFolder, textOrNothing } from "./files.ts";
import { whenIdle } from "./idle.ts";
import { eventually, output, start } from "./process.ts";
import { connectToDisplay } from "./window_properties.ts";

export const SCREEN = { width: 1280, height: 900 };

/** No service directories, so nothing is started behind a test's back. */
const BUS_CONFIG = `<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen>
<policy context="default"><allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/><allow own="*"/></policy>
</busconfig>`;

/** A recording stand-in, so that no test starts a browser. */
const XDG_OPEN = '#!/bin/sh\nprintf "%s\\n" "$*" >> "$HOME/opened.log"\n';

/** No test reaches a real printer. */
const GTK_SETTINGS = "[Settings]\ngtk-print-backends=file\n";

/** The caches and the tuning that `deno task test` gives all its files. See scripts/test/run_folder.ts. */
const FROM_THE_TASK = ["DENO_V8_FLAGS", "GLIBC_TUNABLES", "GST_REGISTRY", "MESA_SHADER_CACHE_DIR"];

/** With no graphics card, OpenGL compiles and runs its shaders on the processor. Animations draw many more frames. */
const PLAIN_DRAWING = {
  displayFlags: ["-extension", "GLX"],
  env: { WEBKIT_DISABLE_COMPOSITING_MODE: "1", WEBKIT_SKIA_ENABLE_CPU_RENDERING: "1", GDK_GL: "disable" },
  gtkSettings: "gtk-enable-animations=0\ngtk-cursor-blink=0\n",
};
const USUAL_DRAWING = { displayFlags: [], env: {}, gtkSettings: "" };

/** A click as long as a person's, for xdotool. What opens on the way down must survive the way up. */
export const slowClick = (button) => ["mousedown", button, "sleep", 0.12, "mouseup", button];

function firstLine(child) {
  return eventually(() => /^(.+)\n/.exec(child.printed.stdout)?.[1] ?? assert.fail(child.printed.stderr));
}

const processesAt = (home) => processesWith(`HOME=${home}\0`);

/** WebKit's processes outlive their app for a moment, and may write to the home folder while it is being removed. */
function endProcessesAt(home) {
  return eventually(() => {
    const left = processesAt(home);
    for (const pid of left) Deno.kill(pid, "SIGKILL");
    assert.deepEqual(left, []);
  });
}

/** Apps draw here as they do for a user. It is for tests of pixels, WebGL and media, and for the benchmark. */
export function startDesktop() {
  return startDesktopWith(USUAL_DRAWING);
}

/** Apps draw here without OpenGL or animations, which takes much less processor time. */
export function startPlainDesktop() {
  return startDesktopWith(Deno.env.has("SCREENSHOTS") ? USUAL_DRAWING : PLAIN_DRAWING);
}

async function startDesktopWith(drawing) {
  await using stack = new AsyncDisposableStack();
  const home = stack.use(tempFolder({
    "bus.conf": BUS_CONFIG,
    "bin/xdg-open": XDG_OPEN,
    ".config/gtk-3.0/settings.ini": GTK_SETTINGS + drawing.gtkSettings,
  }));
  stack.defer(() => endProcessesAt(home.path));
  Deno.chmodSync(home.at("bin/xdg-open"), 0o755);
  const screen = `${SCREEN.width}x${SCREEN.height}x24`;
  // Without -r a key repeats if the machine stalls between its press and its release.
  const displayFlags = ["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-r", "-screen", "0", screen];
  const display = stack.use(start("Xvfb", [...displayFlags, ...drawing.displayFlags]));
  const bus = stack.use(start("dbus-daemon", ["--config-file", home.at("bus.conf"), "--print-address", "--nofork"]));
  const busAddress = await firstLine(bus);
  const env = {
    PATH: `${home.at("bin")}:/usr/bin:/bin`,
    HOME: home.path,
    LANG: "C.UTF-8",
    DISPLAY: `:${await firstLine(display)}`,
    DBUS_SESSION_BUS_ADDRESS: busAddress,
    DBUS_SYSTEM_BUS_ADDRESS: busAddress,
    NO_AT_BRIDGE: "1",
    GSETTINGS_BACKEND: "memory",
    ...Object.fromEntries(Object.entries(Deno.env.toObject()).filter(([name]) => FROM_THE_TASK.includes(name))),
    ...drawing.env,
  };
  const options = { env, clearEnv: true };
  const tool = (command, ...args) => output(command, args.map(String), options);
  const properties = stack.use(connectToDisplay(env.DISPLAY));
  const windowManager = stack.use(start("openbox", [], options));
  await eventually(() => assert(properties.hasWindowManager(), windowManager.printed.stderr));
  // It names itself before it is ready to manage a window.
  await whenIdle([windowManager.pid, display.pid]);

  const programs = [display, bus, windowManager];
  const windows = () => properties.windowIds().map((id) => ({ id, title: properties.titleOf(id) }));
  const resources = stack.move();
  return {
    home,
    env,
    tool,
    windows,
    activeWindow: properties.activeWindow,
    titleOf: properties.titleOf,
    isDialog: properties.isDialog,
    /** What has been handed to `xdg-open`. */
    opened: () => textOrNothing(home.at("opened.log")).split("\n").filter(Boolean),
    xdotool: (...args) => tool("xdotool", ...args),
    /** Starts a program that ends with the desktop at the latest. */
    start(command, args = [], more = {}) {
      const program = resources.use(start(command, args, { ...options, ...more, env: { ...env, ...more.env } }));
      programs.push(program);
      return program;
    },
    /**
     * Waits until the desktop's programs have dealt with all input so far.
     * `withPages` waits for WebKit's own processes too, so it is not for a page that is always at work.
     */
    idle({ withPages = false } = {}) {
      const started = programs.filter((program) => program.isRunning()).map(({ pid }) => pid);
      const owners = properties.windowIds().flatMap((id) => properties.processOf(id) ?? []);
      return whenIdle(new Set([...started, ...owners, ...withPages ? processesAt(home.path) : []]));
    },
    /** The id of the window with this title, once there is one. */
    window: (title) =>
      eventually(() =>
        windows().find((each) => each.title === title)?.id ?? assert.fail(`${title}: ${Deno.inspect(windows())}`)
      ),
    geometry(id) {
      const text = tool("xwininfo", "-id", id);
      const [x, y, width, height] = ["Absolute upper-left X", "Absolute upper-left Y", "Width", "Height"]
        .map((label) => Number(new RegExp(`${label}: +(-?\\d+)`).exec(text)[1]));
      return { x, y, width, height };
    },
    /** Saves a picture of the screen when SCREENSHOTS names a folder. */
    screenshot(name) {
      const folder = Deno.env.get("SCREENSHOTS");
      if (folder) tool("import", "-pause", 1, "-window", "root", `${folder}/${name}.png`);
    },
    /** The colour on the screen at a point, as [red, green, blue]. */
    pixel: (x, y) =>
      tool("import", "-window", "root", "-crop", `1x1+${x}+${y}`, "-depth", "8", "txt:-").match(/#(\w{6})/)[1]
        .match(/../g).map((hex) => parseInt(hex, 16)),
    [Symbol.asyncDispose]: () => resources.disposeAsync(),
  };
}
