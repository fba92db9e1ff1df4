import type { Books } from '../books/Books.js';
import { present } from '../errors/present.js';
import { Reader } from '../reading/Reader.js';
import type { Tenant } from '../tenants/Tenant.js';
import { type Job, runJobs } from '../transactions/Job.js';
import type { SessionQueue } from '../transactions/SessionQueue.js';
import type { Scope } from './Context.js';

/** Every field loads, decides and writes in one open transaction, and reads from it. Its owner commits. */
export class AtomicScope implements Scope {
  readonly isAtomic = true;
  readonly tasksAfterCommit: (() => Promise<unknown>)[] = [];
  reader: Reader;
  readonly #tenant: Tenant;
  readonly #session: SessionQueue;

  constructor(tenant: Tenant, session: SessionQueue) {
    this.#tenant = tenant;
    this.#session = session;
    this.reader = new Reader(tenant.models, session);
  }

  async run<Result>(job: Job<Books, Result>): Promise<Result> {
    const { result: outcomes } = await runJobs(this.#tenant.openBooks(this.#session), [job]);
    this.reader = new Reader(this.#tenant.models, this.#session);
    const outcome = present(outcomes[0], 'an outcome');
    if (!outcome.ok) throw outcome.error;
    return outcome.result;
  }

  afterCommit(task: () => Promise<unknown>): Promise<void> {
    this.tasksAfterCommit.push(task);
    return Promise.resolve();
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
