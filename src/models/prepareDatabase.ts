import { SetupError } from '../errors/SetupError.js';
import { collections, type Models } from './bindModels.js';
import { MAJORITY_WRITE } from './concerns.js';
import { FORMAT_VERSION } from './format.js';

const FORMAT = { _id: 'tillbook' };
const collectionNames = Object.keys(collections) as (keyof Models)[];

/**
 * Makes the collections, validators and indexes of an empty database, and checks the format of a used one.
 * It can be repeated, cut short, and run by several servers at once.
 */
export async function prepareDatabase(models: Models): Promise<void> {
  // Looked at before the version, so that collections which another server has just made are not taken for foreign.
  const existing = await firstExistingCollection(models);
  const version = await storedVersion(models);
  if (version === FORMAT_VERSION) return;
  if (version === undefined && existing) {
    throw new SetupError(
      `The collection "${existing}" exists and was not made by Tillbook. Name another database in the MongoDB URI.`,
    );
  }

  await raiseVersion(models, 0);
  for (const name of collectionNames) {
    const { validator } = collections[name];
    await models[name].createCollection(validator && { validator });
    await models[name].createIndexes();
  }
  await raiseVersion(models, FORMAT_VERSION);
}

/** For a command that only reads, where an empty database is a mistake in its flags. */
export async function requirePreparedDatabase(models: Models): Promise<void> {
  if ((await storedVersion(models)) !== FORMAT_VERSION) {
    throw new SetupError(`The database "${models.formats.db.name}" holds no books. Check --mongo-uri or --data-dir.`);
  }
}

async function storedVersion(models: Models): Promise<number | undefined> {
  const version = (await models.formats.findOne(FORMAT).lean())?.version;
  if (version !== undefined && version > FORMAT_VERSION) {
    throw new SetupError(
      `The database has format ${version}, and this Tillbook reads only up to ${FORMAT_VERSION}. Upgrade Tillbook.`,
    );
  }
  return version;
}

async function raiseVersion(models: Models, version: number): Promise<void> {
  await models.formats.updateOne(FORMAT, { $max: { version } }, { upsert: true, ...MAJORITY_WRITE });
}

async function firstExistingCollection(models: Models): Promise<string | undefined> {
  for (const { db, collection } of collectionNames.filter((name) => name !== 'formats').map((name) => models[name])) {
    const found = await db.listCollections();
    if (found.some(({ name }) => name === collection.name)) return `${db.name}.${collection.name}`;
  }
  return undefined;
}
