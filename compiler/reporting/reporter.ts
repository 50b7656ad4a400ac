/** How the compiler talks to whoever runs it. It prints nothing itself. */
export interface Reporter {
  warn(message: string): void;
  /** May be called often. `fraction` runs from 0 to 1 where the step's length is known. */
  progress(step: string, fraction?: number): void;
}
