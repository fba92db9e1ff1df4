import type { Models } from '../models/bindModels.js';
import { MAJORITY_READ, MAJORITY_WRITE } from '../models/concerns.js';
import { type Delivery, newDelivery } from '../models/delivery.js';
import { idPrefixes } from '../models/ids.js';
import { type Event, eventsOf, type OutboxRecord } from '../models/outboxRecord.js';
import { undeleted, type Webhook } from '../models/webhook.js';
import { isOnlyDuplicates } from '../transactions/driverErrors.js';

const RECORDS_PER_ROUND = 50;
const RETENTION_MS = 7 * 24 * 3_600_000;

/** When a record that has done its job is removed. */
export function endOfRetention(): Date {
  return new Date(Date.now() + RETENTION_MS);
}

/**
 * Makes a delivery of each new event for each webhook that wants it, and tells whether more may be waiting. A
 * delivery's id follows from the two, so a crash or a second server can repeat this and add nothing.
 */
export async function dispatchEvents(models: Models): Promise<boolean> {
  const records = await models.outbox
    .find({ expiresAt: null }, null, MAJORITY_READ)
    .limit(RECORDS_PER_ROUND)
    .lean<OutboxRecord[]>();
  if (records.length === 0) return false;

  for (const webhook of await models.webhooks.find(undeleted, null, MAJORITY_READ).lean<Webhook[]>()) {
    const wanted = records.flatMap(eventsOf).filter((event) => wants(webhook, event));
    if (wanted.length === 0) continue;
    const deliveries = wanted.map((event) => deliveryOf(event, webhook));
    await models.deliveries
      .insertMany(deliveries, { ...MAJORITY_WRITE, lean: true, ordered: false })
      .catch((error: unknown) => {
        if (!isOnlyDuplicates(error)) throw error;
      });
  }
  const dispatched = { _id: { $in: records.map(({ _id }) => _id) } };
  await models.outbox.updateMany(dispatched, { expiresAt: endOfRetention() }, MAJORITY_WRITE);
  return records.length === RECORDS_PER_ROUND;
}

function wants({ types, createdAt }: Webhook, event: Event): boolean {
  return event.createdAt >= createdAt && (types.length === 0 || types.includes(event.type));
}

function deliveryOf({ id, type, subject, createdAt }: Event, webhook: Webhook): Delivery {
  const _id = `${id.replace(idPrefixes.event, idPrefixes.delivery)}_${webhook._id}`;
  return { ...newDelivery(_id, webhook._id, createdAt), event: { id, type, subject, createdAt } };
}
