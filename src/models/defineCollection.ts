import { type IndexDefinition, type IndexOptions, Schema, type SchemaDefinition } from 'mongoose';
import { sessionGuard } from './sessionGuard.js';

/** Records are plain, immutable values: a change makes a new one, which is what lets a refusal be undone. */
export interface Stored {
  readonly _id: string;
  /** Counts its updates: see Table.write. MongoDB makes it an int64 when it outgrows an int32. */
  readonly revision?: number | bigint;
}

/** An amount in minor units means nothing without these, so each record that holds one carries them. */
export interface Denominated {
  readonly currency: string;
  readonly decimals: number;
}

export interface Collection<Record extends Stored> {
  readonly name: string;
  readonly schema: Schema<Record>;
}

interface Definition<Record> {
  readonly name: string;
  readonly fields: { [Field in Exclude<keyof Record, keyof Stored>]-?: SchemaDefinition[string] };
  readonly indexes?: readonly [IndexDefinition, IndexOptions?][];
  /** The database's own check, which holds whatever program writes. */
  readonly validator?: object;
}

export const denominatedFields = { currency: String, decimals: Number };

/** MongoDB removes the record within a minute or so of its `expiresAt`. No rule waits for that. */
export const removedAtExpiry: [IndexDefinition, IndexOptions] = [{ expiresAt: 1 }, { expireAfterSeconds: 0 }];

/** For a list by a field that most records lack, and so cost the index nothing. */
export function sparseListBy(field: string): [IndexDefinition, IndexOptions] {
  return [{ [field]: 1, _id: 1 }, { partialFilterExpression: { [field]: { $exists: true } } }];
}

/** The schema of an object inside a record. */
export function nested(fields: SchemaDefinition): Schema {
  return new Schema(fields, { _id: false });
}

export function defineCollection<Record extends Stored>(definition: Definition<Record>): Collection<Record> {
  const { name, fields, indexes = [], validator } = definition;
  const schema = new Schema<Record>({ _id: String, revision: Number, ...fields } as SchemaDefinition, {
    // Automatic creation would race the first transactions. prepareDatabase does it before any runs.
    autoCreate: false,
    autoIndex: false,
    bufferCommands: false,
    collectionOptions: validator && { validator },
    id: false,
    strict: 'throw',
    strictQuery: 'throw',
    versionKey: false,
  });
  for (const [keys, options] of indexes) schema.index(keys, options);
  schema.plugin(sessionGuard);
  return { name, schema };
}
