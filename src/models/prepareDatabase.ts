import type { Model } from 'mongoose';
import { SetupError } from '../errors/SetupError.js';
import { MAJORITY_WRITE } from './concerns.js';
import type { Stored } from './defineCollection.js';
import { type Format, FORMAT, FORMAT_VERSION, storedVersion } from './format.js';
import { withFormatLease } from './formatLease.js';

type AnyModel = Pick<Model<Stored>, 'db' | 'collection' | 'createCollection' | 'createIndexes'>;

/** A tenant's models, or those of a system database. */
type Layout = { readonly formats: Model<Format> } & Readonly<Record<string, AnyModel>>;

/**
 * Brings a database to the current format, from empty or from an earlier one: each format so far only adds collections
 * and indexes. Of several servers, one does it.
 */
export async function prepareDatabase({ formats, ...rest }: Layout): Promise<void> {
  if ((await storedVersion(formats)) === FORMAT_VERSION) return;
  const models = Object.values(rest);

  // The version is read after this, so that collections which another server has just made are not taken for foreign.
  const existing = await firstExistingCollection(models);
  if (existing && (await storedVersion(formats)) === undefined) {
    throw new SetupError(
      `The collection "${existing}" exists and was not made by Tillbook. Name another database in the MongoDB URI.`,
    );
  }

  await formats.updateOne(FORMAT, { $max: { version: 0 } }, { upsert: true, ...MAJORITY_WRITE });
  await withFormatLease(formats, { version: { $lt: FORMAT_VERSION }, isRestoring: null }, async () => {
    await makeCollections(models);
    await formats.updateOne(FORMAT, { $max: { version: FORMAT_VERSION } }, MAJORITY_WRITE);
  });
  // Whoever came first may have been a later release, or a restore.
  await storedVersion(formats);
}

export async function makeCollections(models: readonly AnyModel[]): Promise<void> {
  for (const model of models) {
    await model.createCollection();
    await model.createIndexes();
  }
}

export class NoBooks extends SetupError {}

/** For a command on existing books, where an empty database is a mistake in its flags. Gives their format. */
export async function requireBooks({ formats }: Pick<Layout, 'formats'>): Promise<number> {
  const version = await storedVersion(formats);
  if (version) return version;
  throw new NoBooks(`The database "${formats.db.name}" holds no books. Check --mongo-uri or --data-dir.`);
}

async function firstExistingCollection(models: readonly AnyModel[]): Promise<string | undefined> {
  for (const database of new Set(models.map(({ db }) => db))) {
    const found = new Set((await database.listCollections()).map(({ name }) => name));
    const taken = models.find(({ db, collection }) => db === database && found.has(collection.name));
    if (taken) return `${database.name}.${taken.collection.name}`;
  }
  return undefined;
}
