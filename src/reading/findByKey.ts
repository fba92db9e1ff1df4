import type { Model } from 'mongoose';
import type { Stored } from '../models/defineCollection.js';
import { scoped } from '../models/key.js';
import type { Reader } from './Reader.js';

/** The record that a mutation with this key returned under this name. */
export async function findByKey<Record extends Stored>(
  reader: Reader,
  model: Model<Record>,
  name: string,
  key: string,
): Promise<Record | undefined> {
  const id = (await reader.find(reader.models.keys, '_id', scoped(key)))?.result[name];
  return id === undefined ? undefined : reader.get(model, '_id', id);
}
