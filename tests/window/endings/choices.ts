import { createHash } from "node:crypto";

/** Choices that are the same for the same seed. */
export class Choices {
  #count = 0;
  #dealt = new Map();

  constructor(seed) {
    this.seed = seed;
  }

  pick(options) {
    const number = createHash("sha256").update(`${this.seed} ${this.#count++}`).digest().readUInt32LE();
    return options[number % options.length];
  }

  /** Picks one of those that were dealt least often, so that a run sees as many as it can. */
  deal(options) {
    const timesOf = (option) => this.#dealt.get(option) ?? 0;
    const fewest = Math.min(...options.map(timesOf));
    const option = this.pick(options.filter((each) => timesOf(each) === fewest));
    this.#dealt.set(option, fewest + 1);
    return option;
  }

  shuffle(items) {
    const left = [...items];
    return items.map(() => left.splice(left.indexOf(this.pick(left)), 1)[0]);
  }
}
