/**
 * The ways to end something. A way has `inPage`, which runs in the window that is at work, or `fromOutside`. If that
 * window's page is blocked, `inPage` runs in the other window, unless it `needsOwnPage`.
 */
export const CLOSING = "closing a window";
export const RELOADING = "reloading";
export const QUITTING = "quitting";
export const RELAUNCHING = "relaunching";
export const DEATH = "the back end's death";

export const endsApp = (ending) => ending === QUITTING || ending === RELAUNCHING;

export const ENDINGS = {
  [CLOSING]: [
    { name: "its close button", needsInput: true, fromOutside: ({ app, subject }) => app.closeWindow(subject.title) },
    { name: "close()", needsOwnPage: true, inPage: () => close() },
    { name: "windows.close()", inPage: ({ windowId }) => HTMLtoApp.windows.close(windowId) },
  ],
  [RELOADING]: [
    { name: "location.reload()", needsOwnPage: true, inPage: () => location.reload() },
    { name: "a new address", needsOwnPage: true, inPage: ({ folder }) => location.href = `/?${folder}` },
  ],
  [QUITTING]: [
    { name: "quit()", inPage: () => HTMLtoApp.quit() },
    { name: "SIGTERM", isForced: true, fromOutside: ({ app }) => app.process.kill("SIGTERM") },
    {
      name: "Ctrl+Q",
      needsInput: true,
      async fromOutside({ app, witness }) {
        await app.activate(witness.title);
        app.key("ctrl+q");
      },
    },
  ],
  [RELAUNCHING]: [{ name: "updates.install()", inPage: () => HTMLtoApp.updates.install() }],
  [DEATH]: [
    { name: "Deno.exit()", inPage: () => HTMLtoApp.backend.exit().catch(() => {}) },
    { name: "SIGKILL", fromOutside: ({ pids }) => Deno.kill(pids.backend, "SIGKILL") },
  ],
};
