import { quote } from '../errors/messages.js';
import { Refusal } from '../errors/Refusal.js';
import type { Stored } from '../models/defineCollection.js';
import { type Key, scoped } from '../models/key.js';
import type { Job } from './Job.js';
import type { Workspace } from './Workspace.js';

/** The records that an operation returns, by name. */
export type Records = Readonly<Record<string, Stored>>;

export type Replayable<Result> = Result & { readonly replayed: boolean };

export interface KeyUse {
  readonly key: string;
  readonly operation: string;
  readonly fingerprint: string;
}

/** Makes a job take effect once for its key. The key is stored in the same transaction as that effect. */
export function withKey<Books extends Workspace, Result extends Records>(
  job: Job<Books, Result>,
  use: KeyUse,
): Job<Books, Replayable<Result>> {
  const _id = scoped(use.key);

  async function loadEarlierResult(books: Books): Promise<void> {
    const used = await books.keys.load(_id);
    if (used) await Promise.all(Object.values(used.result).map((id) => books.tableOf(id).loadById(id)));
  }

  return {
    weight: job.weight,
    bytes: job.bytes,
    load: (books) => Promise.all([loadEarlierResult(books), job.load(books)]),
    decide(books) {
      const used = books.keys.find(_id);
      if (used) return { ...(replay(books, used, use) as Result), replayed: true };

      const result = job.decide(books);
      const ids = mapValues<Stored, string>(result, (record) => record._id);
      books.keys.insert({ _id, operation: use.operation, fingerprint: use.fingerprint, result: ids });
      return { ...result, replayed: false };
    },
  };
}

function replay(books: Workspace, used: Key, { key, operation, fingerprint }: KeyUse): Records {
  if (used.operation !== operation || used.fingerprint !== fingerprint) {
    const earlierUse = used.operation === operation ? 'with another input' : `for ${used.operation}`;
    throw new Refusal('KEY_REUSED', `The key ${quote(key)} was already used ${earlierUse}. Use a new key.`, ['key']);
  }
  return mapValues(used.result, (id) => books.tableOf(id).getById(id));
}

function mapValues<From, To>(object: Readonly<Record<string, From>>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value)]));
}
