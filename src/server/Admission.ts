import { Busy } from '../errors/RequestError.js';
import { Gate } from '../limits/Gate.js';
import { Quota } from '../limits/Quota.js';
import type { Metrics } from '../telemetry/Metrics.js';
import { deadlineIn } from '../transactions/deadlines.js';

/** Each of these is for the server, and a tenant may have half of it. */
const MAX_RUNNING = 2000;
const MAX_ACCEPTED = 20_000;
/** Callers who were refused at once would come back at once, and the server would have time for nothing else. */
const MAX_WAIT_MS = 3000;
const TOO_MANY = 'Too many requests are under way.';

/** Bounds the number of requests under way. Those for which there is no room are answered BUSY. */
export class Admission {
  readonly #accepted = new Quota(MAX_ACCEPTED, MAX_ACCEPTED / 2);
  readonly #running = new Gate(MAX_RUNNING, TOO_MANY);
  readonly #runningByTenant = new Map<string, Gate>();
  readonly #metrics: Metrics;

  constructor(metrics: Metrics) {
    this.#metrics = metrics;
  }

  get isIdle(): boolean {
    return this.#accepted.taken === 0;
  }

  async run<Result>(tenant: string, answer: () => Result | PromiseLike<Result>): Promise<Result> {
    const giveBack = this.#accepted.take(1, tenant);
    if (!giveBack) throw new Busy(TOO_MANY);
    const own = this.#runningByTenant.get(tenant) ?? new Gate(MAX_RUNNING / 2, TOO_MANY);
    this.#runningByTenant.set(tenant, own);
    const [returns, deadline] = [[giveBack], deadlineIn(MAX_WAIT_MS)];
    this.#metrics.requests.inc();
    try {
      for (const gate of [own, this.#running]) returns.push(await gate.enter(1, deadline));
      return await answer();
    } finally {
      for (const each of returns) each();
      if (own.isIdle) this.#runningByTenant.delete(tenant);
      this.#metrics.requests.dec();
    }
  }
}
