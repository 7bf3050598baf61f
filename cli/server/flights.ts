interface Flight<T> {
  result: Promise<T>;
  readers: number;
  abandon: AbortController;
}

/** Shares one piece of work among all who want it, and tells it when the last has left. */
export class Flights<T> {
  private readonly underWay = new Map<string, Flight<T>>();

  join(
    key: string,
    left: AbortSignal,
    work: (abandoned: AbortSignal) => Promise<T>,
  ): { result: Promise<T>; isShared: boolean } {
    const found = this.underWay.get(key);
    const isShared = found !== undefined && found.readers > 0;
    const flight = isShared ? found : this.start(key, work);
    flight.readers += 1;
    left.addEventListener("abort", () => {
      flight.readers -= 1;
      if (flight.readers === 0) flight.abandon.abort();
    });
    return { result: flight.result, isShared };
  }

  private start(key: string, work: (abandoned: AbortSignal) => Promise<T>): Flight<T> {
    const abandon = new AbortController();
    const result = work(abandon.signal).finally(() => {
      if (this.underWay.get(key) === flight) this.underWay.delete(key);
    });
    const flight: Flight<T> = { result, readers: 0, abandon };
    this.underWay.set(key, flight);
    return flight;
  }
}
