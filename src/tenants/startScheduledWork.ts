import type { Logger } from 'pino';
import { sweepHolds } from '../ledger/sweepHolds.js';
import { repeat } from './repeat.js';
import type { Tenant } from './Tenant.js';

const SWEEP_PAUSE_MS = 2000;

/** Any number of servers may do this work at once. Gives the function that stops it. */
export function startScheduledWork(tenant: Tenant, logger: Logger): () => Promise<void> {
  return repeat(
    () => sweepHolds(tenant.models, tenant.groupCommit),
    SWEEP_PAUSE_MS,
    (error) => logger.warn({ err: error }, 'Sweeping expired holds failed, and will be tried again.'),
  );
}
