import { arrivalNow } from '../telemetry/Monitor.js';
import { deadlineIn } from './deadlines.js';
import type { Job, JobRunner } from './Job.js';
import { Lane, type Store } from './Lane.js';
import type { Outcome, Workspace } from './Workspace.js';

/**
 * Lets concurrent jobs share transactions, so that a thousand payments to one account cost one lock and one commit.
 * A job that arrives alone runs at once: no timer waits for company.
 */
export class GroupCommit<Books extends Workspace> implements JobRunner<Books> {
  readonly #lane: Lane<Books>;
  readonly #deadlineMs: number;

  constructor(store: Store<Books>, deadlineMs: number) {
    this.#lane = new Lane(store, new Lane(store));
    this.#deadlineMs = deadlineMs;
  }

  async run<Result>(job: Job<Books, Result>): Promise<Result> {
    const outcome = await new Promise<Outcome<unknown>>((answer) => {
      this.#lane.add({ ...arrivalNow(), job, deadline: deadlineIn(this.#deadlineMs), answer });
    });
    if (!outcome.ok) throw outcome.error;
    return outcome.result as Result;
  }
}
