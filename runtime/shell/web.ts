export interface WebEvents {
  /**
   * A message from any window. `json` is undefined if it is not text, or is known not to come from one of the app's
   * main frames.
   */
  message(json: string | undefined, reply: (json: string) => void): void;
}

/** What the app's web views share. */
export interface WebShell {
  /** False where audio and video must come over HTTP. */
  readonly playsMediaFromScheme: boolean;
  /** The schemes of the engine's own viewers, such as that for PDF, each with its colon. */
  readonly viewerSchemes: string[];
  /** Called once, before the first window. `pageScript` is to run in each main frame of the app's origin. */
  start(pageScript: string, events: WebEvents): void;
  /** Whether a hidden page's timers are slowed. They are by default. */
  setThrottling(on: boolean): void;
  /** Absent where the toolkit has a menu of its own for that, and remembers the choice. */
  setSpellChecking?(on: boolean): void;
  /** From now on, pages reach only the app and these hosts, which are written as for `--allow-host`. */
  restrictNetwork(hosts: string[], done: (problem?: string) => void): void;
  /** From now on, only frames at these origins load opened files from the app's scheme. Absent without that scheme. */
  restrictOpenedFiles?(origins: string[], done: (problem?: string) => void): void;
}
