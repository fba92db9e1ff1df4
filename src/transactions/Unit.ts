import type { ClientSession } from 'mongoose';
import { reasonOf } from '../errors/messages.js';
import { Misuse } from '../errors/Misuse.js';
import { present } from '../errors/present.js';
import { currentSession, requiringSession } from '../models/sessionGuard.js';
import { type Job, runJobs } from './Job.js';
import type { Store } from './Lane.js';
import type { Join, Limits } from './runTransaction.js';
import type { SessionQueue } from './SessionQueue.js';
import type { Workspace } from './Workspace.js';

const units = new WeakMap<ClientSession, Unit>();

type Hook = () => unknown;

/** A part of the work failed, and the rest went on as if it had not. */
export class Doomed extends Error {
  override readonly name = 'Doomed';

  constructor(cause: unknown) {
    super(
      `The transaction is rolled back: a call in it failed, and catching that does not save it. ${reasonOf(cause)}`,
      { cause },
    );
  }
}

/** One attempt at a transaction that a single caller has to itself, for any work on the databases of one cluster. */
export class Unit {
  readonly hooks: Readonly<Record<'commit' | 'rollback', Hook[]>> = { commit: [], rollback: [] };
  readonly #join: Join;
  #lastJob: Promise<unknown> = Promise.resolve();
  #partsUnderWay = 0;
  #failure?: { readonly cause: unknown };

  constructor(
    readonly session: SessionQueue,
    readonly limits: Limits,
    join: Join,
  ) {
    this.#join = join;
    units.set(session.unqueued, this);
  }

  /** The one in whose work this is called, at whatever depth, even if it has ended. */
  static current(): Unit | undefined {
    const session = currentSession();
    return session && units.get(session);
  }

  /** Loads, decides and writes. Jobs take turns, or two would decide on the same balance. The unit's owner commits. */
  run<Books extends Workspace, Result>(store: Store<Books>, job: Job<Books, Result>): Promise<Result> {
    return this.include(() => {
      if ((this.limits.isolation ?? 'snapshot') !== 'snapshot') {
        throw new Misuse("Tillbook's own writes need the isolation 'snapshot'.");
      }
      const running = this.#lastJob.then(async () => {
        await this.#join(store);
        const { result: outcomes } = await runJobs(store.openBooks(this.session), [job]);
        const outcome = present(outcomes[0], 'an outcome');
        if (!outcome.ok) throw outcome.error;
        return outcome.result;
      });
      this.#lastJob = Promise.allSettled([running]);
      return running;
    });
  }

  /** Runs a part of the work. If that fails, or has not ended when the work does, nothing is committed. */
  async include<Result>(part: () => Result | PromiseLike<Result>): Promise<Result> {
    this.requireOpen();
    if (this.#failure) throw new Doomed(this.#failure.cause);
    try {
      // Awaited inside, since a Mongoose query that is returned unexecuted would otherwise run outside.
      return await this.whileUnderWay(() => requiringSession(this.session.unqueued, async () => await part()));
    } catch (cause) {
      this.doom(cause);
      throw cause;
    }
  }

  /** For a call that may fail and be caught, but that must end before the work does. */
  whileUnderWay<Result>(call: () => Promise<Result>): Promise<Result> {
    this.#partsUnderWay += 1;
    return call().finally(() => (this.#partsUnderWay -= 1));
  }

  doom(cause: unknown): void {
    this.#failure ??= { cause };
  }

  requireOpen(): void {
    if (this.session.isClosed) throw new Misuse('The transaction has ended, and takes no more calls.');
  }

  /** For the owner, when the work is done. It throws unless all of that may be committed. */
  async finish(): Promise<void> {
    await this.session.drained();
    const { failure } = this.session;
    if (failure) this.doom(failure);
    if (this.#failure) throw new Doomed(this.#failure.cause);
    if (this.#partsUnderWay > 0) {
      throw new Misuse('The transaction is rolled back: it ended while a call in it was under way. Await every call.');
    }
    // At once, so that nothing can begin between this check and the commit.
    void this.session.close();
  }
}
