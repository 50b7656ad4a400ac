/**
 * Plays one scene: the unchanged core and macOS shell launch on GNUstep, and a generator acts as the system, the page
 * and the user. It yields a condition to wait for, since promises do not run inside the run loop.
 */
import { launch } from "../../../runtime/launch/mod.ts";
import { createShell, showFatalError } from "../../../runtime/macos/mod.ts";
import { useSystem } from "../../../runtime/macos/objc/system.ts";
import { hooks } from "../stand_ins/mod.ts";
import { web } from "../stand_ins/webkit.ts";
import { checkThreads, runningThreads, unansweredHandlers } from "./blocks.ts";
import { c } from "./libraries.ts";
import { callbackOf, nil, send, withPool } from "./objc.ts";
import { gnustepSystem } from "./system.ts";
import { require, violation } from "./violation.ts";

const WAIT_LIMIT_MS = Number(Deno.env.get("COCOA_WAIT_MS"));

const [file, name] = JSON.parse(Deno.env.get("COCOA_SCENE"));
const scene = (await import(`../scenes/${file}`)).default[name];

let hasFinished = false;

function finish() {
  hasFinished = true;
  // Each page's open `page.listen` is the one handler that may be waiting, unless the app quit during a call.
  const mayWait = web.views.length + (scene.callsOpenAtQuit ?? 0);
  require(unansweredHandlers().length <= mayWait, `Never answered: ${unansweredHandlers()}`);
  console.log("finished");
  Deno.exit(0);
}

let steps;
let waitingFor = () => hooks.hasLaunched;
let deadline = Date.now() + WAIT_LIMIT_MS;

function tick() {
  checkThreads();
  if (!waitingFor()) return require(Date.now() < deadline, `The scene waited in vain for ${waitingFor}`);
  waitingFor = () => false;
  const { done, value } = (steps ??= scene.play()).next();
  const endsHere = done && !scene.afterQuit && !scene.fatal;
  waitingFor = endsHere
    ? () => runningThreads() === 0 && finish()
    : done
    ? () => !"the app to end"
    : value ?? (() => true);
  deadline = Date.now() + WAIT_LIMIT_MS;
}

hooks.beforeLaunch = () => {
  scene.beforeLaunch?.();
  const clock = c.objc_allocateClassPair(c.objc_getClass("NSObject"), "SceneClock", 0);
  c.class_addMethod(
    clock,
    c.sel_registerName("tick:"),
    callbackOf([{ kind: "void" }], 3, () => withPool(tick)),
    "v@:@",
  );
  c.objc_registerClassPair(clock);
  send(
    "NSTimer",
    "scheduledTimerWithTimeInterval:target:selector:userInfo:repeats:",
    0.002,
    send(clock, "new"),
    "tick:",
    nil,
    true,
  );
};
hooks.onTerminate = () => {
  if (!scene.afterQuit) violation("The app quit");
  scene.afterQuit();
  finish();
};

// The shell ends the process itself where AppKit will not.
addEventListener("unload", () => {
  if (scene.afterQuit && !hasFinished) withPool(hooks.onTerminate);
});

/** A `patient` scene outlasts none of the core's time limits, however slowly the Worker loads its stand-ins. */
function createPatientShell(...args) {
  const shell = createShell(...args);
  const { after } = shell.application;
  shell.application.after = (milliseconds, action) => after(milliseconds && milliseconds + WAIT_LIMIT_MS, action);
  return shell;
}

useSystem(gnustepSystem());
await launch({
  resources: Deno.env.get("COCOA_RESOURCES"),
  webWorkerScript: "receiveHandles();",
  workerUrl: import.meta.resolve("./worker.ts"),
  createShell: scene.patient ? createPatientShell : createShell,
  showFatalError,
});
