import type { Connection, mongo } from 'mongoose';
import { present } from '../errors/present.js';
import { type Format, FORMAT, formats } from '../models/format.js';
import { readWithin } from './driverErrors.js';
import { FreshLoader } from './FreshLoader.js';

const TIMEOUT_MS = 10_000;

const loaders = new WeakMap<Connection, FreshLoader<mongo.Timestamp>>();

/**
 * A moment that comes after every write that anyone has had confirmed. A primary's own idea of that is too early just
 * after its election, and once it has been deposed without knowing. A linearizable read has a majority vouch for it.
 */
export async function presentMoment(connection: Connection): Promise<mongo.Timestamp> {
  let loader = loaders.get(connection);
  if (!loader) {
    loader = new FreshLoader(async () => new Map([['now', await readWithin(TIMEOUT_MS, ask(connection))]]));
    loaders.set(connection, loader);
  }
  return present(await loader.load('now'), 'the present moment');
}

function ask(connection: Connection): Promise<mongo.Timestamp> {
  const client = connection.getClient();
  const options = { readConcern: 'linearizable', readPreference: 'primary', maxTimeMS: 2 * TIMEOUT_MS } as const;
  // Only a causal session keeps the time of an answer.
  return client.withSession({ causalConsistency: true }, async (session) => {
    await client
      .db(connection.name)
      .collection<Format>(formats.name)
      .findOne(FORMAT, { ...options, session });
    return present(session.operationTime, 'the time of a read');
  });
}
