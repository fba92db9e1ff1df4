import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Model } from 'mongoose';
import { MAJORITY_WRITE } from './concerns.js';
import { type Format, FORMAT, FORMAT_VERSION, storedVersion } from './format.js';

const LEASE_MS = 6000;
const POLL_INTERVAL_MS = 100;

/**
 * Of the servers that find a database out of date, one migrates it while the others wait. If it dies, another takes over
 * when its lease ends, so a migration must be able to go on from wherever it was cut short.
 */
export async function migrateOnce(formats: Model<Format>, migrate: () => Promise<void>): Promise<void> {
  const held = { ...FORMAT, migrator: randomUUID() };
  // By MongoDB's clock, which all servers share.
  const lease = [{ $set: { migrator: held.migrator, leasedUntil: { $add: ['$$NOW', LEASE_MS] } } }];
  const isFree = { ...FORMAT, version: { $lt: FORMAT_VERSION }, $expr: { $lt: ['$leasedUntil', '$$NOW'] } };
  const takeIf = async (filter: object): Promise<boolean> =>
    (await formats.collection.updateOne(filter, lease, MAJORITY_WRITE)).matchedCount === 1;

  await formats.updateOne(FORMAT, { $max: { version: 0 } }, { upsert: true, ...MAJORITY_WRITE });
  while (!(await takeIf(isFree))) {
    if ((await storedVersion(formats)) === FORMAT_VERSION) return;
    await sleep(POLL_INTERVAL_MS);
  }

  const renewal = setInterval(() => void Promise.allSettled([takeIf(held)]), LEASE_MS / 4);
  try {
    await migrate();
    await formats.updateOne(FORMAT, { $max: { version: FORMAT_VERSION } }, MAJORITY_WRITE);
  } finally {
    clearInterval(renewal);
    await Promise.allSettled([formats.updateOne(held, { $unset: { migrator: true, leasedUntil: true } })]);
  }
}
