import { Busy } from '../errors/RequestError.js';
import { type Deadline, until } from '../transactions/deadlines.js';
import { deferred } from '../transactions/deferred.js';

/** Lets work in while its sizes fit together. What is small enough passes what still has to wait. */
export class Gate {
  readonly #waiting = new Set<{ readonly size: number; readonly admit: (value: undefined) => void }>();
  #room: number;

  constructor(room: number) {
    this.#room = room;
  }

  /** Gives the function that leaves. */
  async enter(size: number, deadline: Deadline): Promise<() => void> {
    const { promise, resolve } = deferred<undefined>();
    const waiter = { size, admit: resolve };
    this.#waiting.add(waiter);
    this.#admit();
    await Promise.allSettled([until(deadline, promise)]);
    if (this.#waiting.delete(waiter)) throw new Busy('Too many large answers are under way.');
    return () => {
      this.#room += size;
      this.#admit();
    };
  }

  #admit(): void {
    for (const waiter of this.#waiting) {
      if (waiter.size > this.#room) continue;
      this.#room -= waiter.size;
      this.#waiting.delete(waiter);
      waiter.admit(undefined);
    }
  }
}
