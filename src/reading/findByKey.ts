import type { Model } from 'mongoose';
import type { Caller } from '../access/Caller.js';
import type { Stored } from '../models/defineCollection.js';
import { scoped } from '../models/key.js';
import type { Reader } from './Reader.js';

/** The record that the caller's mutation with this key returned under this name. */
export async function findByKey<Record extends Stored>(
  reader: Reader,
  model: Model<Record>,
  name: string,
  key: string,
  { user }: Caller,
): Promise<Record | undefined> {
  const id = (await reader.find(reader.models.keys, '_id', scoped(key, user)))?.result[name];
  return id === undefined ? undefined : reader.get(model, '_id', id);
}
