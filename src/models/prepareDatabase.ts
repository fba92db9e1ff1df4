import type { Model } from 'mongoose';
import { SetupError } from '../errors/SetupError.js';
import { MAJORITY_WRITE } from './concerns.js';
import type { Stored } from './defineCollection.js';
import { type Format, FORMAT_VERSION } from './format.js';

const FORMAT = { _id: 'tillbook' };

type AnyModel = Pick<Model<Stored>, 'db' | 'collection' | 'createCollection' | 'createIndexes'>;

/** A tenant's models, or those of a system database. */
type Layout = { readonly formats: Model<Format> } & Readonly<Record<string, AnyModel>>;

/**
 * Brings a database to the current format, from empty or from an earlier one: each format so far only adds collections
 * and indexes. It can be repeated, cut short, and run by several servers at once.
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

  await raiseVersion(formats, 0);
  for (const model of models) {
    await model.createCollection();
    await model.createIndexes();
  }
  await raiseVersion(formats, FORMAT_VERSION);
}

export class NoBooks extends SetupError {}

/** For a command on existing books, where an empty database is a mistake in its flags. */
export async function requireBooks({ formats }: Pick<Layout, 'formats'>): Promise<void> {
  if (!(await storedVersion(formats))) {
    throw new NoBooks(`The database "${formats.db.name}" holds no books. Check --mongo-uri or --data-dir.`);
  }
}

async function storedVersion(formats: Model<Format>): Promise<number | undefined> {
  const version = (await formats.findOne(FORMAT).lean())?.version;
  if (version !== undefined && version > FORMAT_VERSION) {
    throw new SetupError(
      `The database has format ${version}, and this Tillbook reads only up to ${FORMAT_VERSION}. Upgrade Tillbook.`,
    );
  }
  return version;
}

async function raiseVersion(formats: Model<Format>, version: number): Promise<void> {
  await formats.updateOne(FORMAT, { $max: { version } }, { upsert: true, ...MAJORITY_WRITE });
}

async function firstExistingCollection(models: readonly AnyModel[]): Promise<string | undefined> {
  for (const database of new Set(models.map(({ db }) => db))) {
    const found = new Set((await database.listCollections()).map(({ name }) => name));
    const taken = models.find(({ db, collection }) => db === database && found.has(collection.name));
    if (taken) return `${database.name}.${taken.collection.name}`;
  }
  return undefined;
}
