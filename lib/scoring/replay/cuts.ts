/**
 * Works out where the next replay may start. Each stage says which readings it had to see
 * together, and which verdicts a reading yet to come could still overturn.
 */
export class Cuts {
  private readonly barred = new Set<number>();
  private firstOpen: number;
  /** What earlier stages made of the readings from here on may change. */
  private horizon: number;

  constructor(readingCount: number) {
    this.firstOpen = this.horizon = readingCount;
  }

  nextStage(): void {
    this.horizon = this.firstOpen;
  }

  /** The verdict on one reading rests on a later one, or on Infinity for one yet to come. */
  rests(index: number, on: number): void {
    if (on >= this.horizon) this.firstOpen = Math.min(this.firstOpen, index);
  }

  /** These readings get their verdicts together. */
  tie(first: number, last: number): void {
    this.rests(first, last);
    for (let index = first; index < Math.min(last, this.firstOpen); index += 1)
      this.barred.add(index);
  }

  /** The last reading after which a replay can start, or -1. */
  last(): number {
    let index = this.firstOpen - 1;
    while (this.barred.has(index)) index -= 1;
    return index;
  }
}
