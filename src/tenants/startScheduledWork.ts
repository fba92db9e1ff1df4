import type { Logger } from 'pino';
import { Courier } from '../events/Courier.js';
import { dispatchEvents } from '../events/dispatchEvents.js';
import { sweepHolds } from '../ledger/sweepHolds.js';
import { expireOrders } from '../shop/orderCancel.js';
import { repeat } from './repeat.js';
import type { Tenant } from './Tenant.js';

const SWEEP_PAUSE_MS = 2000;
const CARDS_PAUSE_MS = 1000;
const OUTBOX_PAUSE_MS = 250;

/** Any number of servers may do this work at once. Gives the function that stops it. */
export function startScheduledWork(tenant: Tenant, logger: Logger): () => Promise<void> {
  const { models, cardDesk } = tenant;
  const courier = new Courier(tenant, logger);
  const warn = (work: string) => (error: unknown) =>
    logger.warn({ err: error }, `${work} failed, and will be tried again.`);
  const stops = [
    repeat(() => sweepHolds(models, tenant.groupCommit), SWEEP_PAUSE_MS, warn('Sweeping expired holds')),
    repeat(() => expireOrders(models, tenant.groupCommit), SWEEP_PAUSE_MS, warn('Expiring orders')),
    ...(cardDesk ? [repeat(() => cardDesk.settleDue(), CARDS_PAUSE_MS, warn('Settling card payments'))] : []),
    repeat(() => dispatchEvents(models), OUTBOX_PAUSE_MS, warn('Dispatching events')),
    repeat(() => courier.wake().then(() => false), OUTBOX_PAUSE_MS, warn('Looking for deliveries')),
  ];
  return async () => {
    await Promise.all([...stops.map((stop) => stop()), courier.stop()]);
  };
}
