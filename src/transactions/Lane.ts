import { present } from '../errors/present.js';
import { Busy, OutcomeUnknown } from '../errors/RequestError.js';
import { outsideTransaction } from '../models/sessionGuard.js';
import type { Arrival } from '../telemetry/Monitor.js';
import { BoundedQueue } from './BoundedQueue.js';
import type { Database } from './Database.js';
import { type Deadline, hasPassed, until } from './deadlines.js';
import { isConflict } from './driverErrors.js';
import { Guesses } from './Guesses.js';
import { hasSuspects, PATIENCE_MS, RecordHeld } from './HeldRecords.js';
import { type Job, runJobs, type Size } from './Job.js';
import { runTransaction, tooLate, type Work } from './runTransaction.js';
import type { SessionQueue } from './SessionQueue.js';
import { NotLoaded } from './Table.js';
import type { Outcome, Workspace } from './Workspace.js';

const MAX_GROUP: Size = { weight: 1000, bytes: 2 * 2 ** 20 };
const MAX_QUEUE: Size = { weight: 50_000, bytes: 64 * 2 ** 20 };
/** When one member's time is up, those this close behind it go too, which bounds the attempts during an outage. */
const EXPIRY_MARGIN_MS = 100;

export interface Store<Books extends Workspace> extends Database {
  openBooks(session: SessionQueue): Books;
}

/** A job whose caller waits. */
export interface Member<Books extends Workspace> extends Arrival {
  readonly job: Job<Books, unknown>;
  readonly deadline: Deadline;
  answer(outcome: Outcome<unknown>): void;
}

/** Runs its members in groups, one transaction after another. Whoever arrives during one shares the next. */
export class Lane<Books extends Workspace> {
  readonly #store: Store<Books>;
  readonly #queue = new BoundedQueue<Member<Books>>();
  readonly #laneForBlocked: Lane<Books>;
  readonly #guesses = new Guesses();
  #isRunning = false;
  #parkedWeight = 0;

  /** A member whose new record clashes with someone else's moves to `laneForBlocked`, or else to the back of this lane. */
  constructor(store: Store<Books>, laneForBlocked?: Lane<Books>) {
    this.#store = store;
    this.#laneForBlocked = laneForBlocked ?? this;
  }

  add(member: Member<Books>): void {
    if (!this.#queue.hasRoomFor(member.job, MAX_QUEUE)) {
      fail([member], new Busy('Too many operations are waiting.'));
      return;
    }
    this.#queue.add(member);
    if (!this.#isRunning) void outsideTransaction(() => this.#run());
  }

  async #run(): Promise<void> {
    this.#isRunning = true;
    for (;;) {
      await this.#settle(this.#queue.take(MAX_GROUP), PATIENCE_MS);
      if (this.#queue.isEmpty) break;
      await this.#store.turns.giveWay();
    }
    this.#isRunning = false;
  }

  /** Answers every member of the group, or hands it on. It never rejects. */
  async #settle(members: readonly Member<Books>[], patienceMs: number): Promise<void> {
    const group = withoutExpired(members, 0, tooLate);
    if (group.length === 0) return;
    try {
      await this.#commit(group, patienceMs);
    } catch (error) {
      if (error instanceof OutcomeUnknown) {
        // It may be stored, so no part of it may run again.
        fail(group, error);
      } else if (error instanceof Busy) {
        const rest = withoutExpired(group, EXPIRY_MARGIN_MS, () => error);
        if (rest.length < group.length) await this.#settle(rest, patienceMs);
        else fail(group, error);
      } else if (hasSuspects(error)) {
        // It is now known which records are held, and the members that need them will step aside.
        await this.#settle(group, PATIENCE_MS);
      } else if (group.length > 1) {
        // One member may be the cause. Halving finds it and lets the others through.
        const middle = Math.ceil(group.length / 2);
        await this.#settle(group.slice(0, middle), 0);
        await this.#settle(group.slice(middle), 0);
      } else if (isConflict(error)) {
        for (const member of group) this.#laneForBlocked.add(member);
      } else {
        fail(group, error);
      }
    }
  }

  /** Nobody is answered before the end: even a refusal may rest on an earlier member's writes. */
  async #commit(group: readonly Member<Books>[], patienceMs: number): Promise<void> {
    const jobs = group.map(({ job }) => job);
    const weight = jobs.reduce((sum, job) => sum + job.weight, 0);
    const deadline = Math.min(...group.map((member) => member.deadline));
    let latest: { readonly books: Books; readonly hasGuessed: boolean } | undefined;
    const work: Work<Outcome<unknown>[]> = (session) => {
      // Whatever ended the attempt before this one, someone else may have been at the same records.
      if (latest?.hasGuessed) this.#guesses.forget();
      const [books, remembered] = [this.#store.openBooks(session), latest ? undefined : this.#guesses.take(weight)];
      books.avoid(this.#store.held);
      if (remembered) books.guessFrom(remembered);
      latest = { books, hasGuessed: remembered !== undefined };
      return runJobs(books, jobs);
    };
    const outcomes = await runTransaction(this.#store, work, { deadline, patienceMs, isGroup: true, members: group });
    if (latest) this.#guesses.learn(latest.books.worthRemembering(), latest.hasGuessed);

    const overtaken: Member<Books>[] = [];
    group.forEach((member, index) => {
      const outcome = present(outcomes[index], 'an outcome');
      const error = !outcome.ok && outcome.error;
      if (error instanceof RecordHeld) this.#park(member, error);
      else if (error instanceof NotLoaded && group.length > 1) overtaken.push(member);
      else member.answer(outcome);
    });
    // An earlier member changed what these need, as a new line does for a checkout. Alone, they load it.
    for (const member of overtaken) await this.#settle([member], patienceMs);
  }

  /** Keeps a member out of the way until the record that it needs is free. */
  #park(member: Member<Books>, held: RecordHeld): void {
    const { weight } = member.job;
    this.#parkedWeight += weight;
    void until(this.#parkedWeight > MAX_QUEUE.weight ? 0 : member.deadline, held.freed)
      .then(
        () => this.add(member),
        () => fail([member], tooLate(held)),
      )
      .finally(() => (this.#parkedWeight -= weight));
  }
}

function fail(members: readonly Pick<Member<Workspace>, 'answer'>[], error: unknown): void {
  for (const member of members) member.answer({ ok: false, error });
}

function withoutExpired<Books extends Workspace>(
  members: readonly Member<Books>[],
  marginMs: number,
  reason: () => Busy,
): Member<Books>[] {
  return members.filter((member) => {
    const isExpired = hasPassed(member.deadline - marginMs);
    if (isExpired) fail([member], reason());
    return !isExpired;
  });
}
