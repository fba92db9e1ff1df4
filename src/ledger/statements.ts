import type { QueryFilter } from 'mongoose';
import type { Account } from '../models/account.js';
import type { Entry } from '../models/entry.js';
import { type List, type Page, type PageRequest, type Period, readPage } from '../reading/pages.js';
import type { Reader, Relation } from '../reading/Reader.js';

function entriesOfAccounts({ models }: Reader): Relation<Account, Entry> {
  return { parents: models.accounts, parentField: 'code', children: models.entries, childField: 'account' };
}

/** Entries are only ever added at the end, so a cursor in this list neither skips nor repeats. */
export function listEntries(
  reader: Reader,
  account: string,
  period: Period,
  only: QueryFilter<Entry> = {},
): List<Entry> {
  const since = period.since ?? new Date(0);
  const until = period.until ?? undefined;
  return {
    identity: { list: 'entries', account, since, until, only },
    placeForm: /^\d{1,15}\.\d{1,15}$/,
    placeOf: ({ createdAt, sequence }) => `${createdAt.getTime()}.${sequence}`,
    read(after, limit) {
      const [time = since.getTime(), sequence = 0] = after?.split('.').map(Number) ?? [];
      const createdAt = { $gte: new Date(time), ...(until && { $lt: until }) };
      const filter = { ...only, createdAt, sequence: { $gt: sequence } };
      return reader.selectChildren(entriesOfAccounts(reader), account, {
        filter,
        sort: { createdAt: 1, sequence: 1 },
        limit,
      });
    },
  };
}

export function readStatement(reader: Reader, account: string, request: PageRequest & Period): Promise<Page<Entry>> {
  return readPage(listEntries(reader, account, request), request);
}

/** The balance with every entry up to and including `time`. It is read off one entry, however many there are. */
export async function balanceAt(reader: Reader, account: string, time: Date): Promise<bigint> {
  const [last] = await reader.selectChildren(entriesOfAccounts(reader), account, {
    filter: { createdAt: { $lte: time } },
    sort: { createdAt: -1, sequence: -1 },
    limit: 1,
  });
  return last?.balanceAfter ?? 0n;
}
