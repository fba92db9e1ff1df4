import { present } from '../errors/present.js';
import { type Job, runJobs } from './Job.js';
import type { Store } from './Lane.js';
import { type Database, type Join, type Limits, runTransaction, type Verdict } from './runTransaction.js';
import type { SessionQueue } from './SessionQueue.js';
import type { Workspace } from './Workspace.js';

/** One attempt at a transaction that a single caller has to itself, for any jobs on the databases of one cluster. */
export class Unit {
  readonly tasksAfterCommit: (() => unknown)[] = [];
  readonly #join: Join;

  constructor(
    readonly session: SessionQueue,
    join: Join,
  ) {
    this.#join = join;
  }

  /** Loads, decides and writes. Whoever owns the unit commits. */
  async run<Books extends Workspace, Result>(store: Store<Books>, job: Job<Books, Result>): Promise<Result> {
    await this.#join(store);
    const { result: outcomes } = await runJobs(store.openBooks(this.session), [job]);
    const outcome = present(outcomes[0], 'an outcome');
    if (!outcome.ok) throw outcome.error;
    return outcome.result;
  }
}

/** Runs the work in a unit, again after a conflict, and then the tasks of the attempt that committed. */
export async function runUnit<Result>(
  database: Database,
  work: (unit: Unit) => Promise<Verdict<Result>>,
  limits: Limits,
): Promise<Result> {
  const { result, tasks } = await runTransaction(
    database,
    async (session, join) => {
      const unit = new Unit(session, join);
      const { result, commit } = await work(unit);
      return { result: { result, tasks: commit ? unit.tasksAfterCommit : [] }, commit };
    },
    limits,
  );
  await Promise.all(tasks.map((task) => task()));
  return result;
}
