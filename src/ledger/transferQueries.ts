import { idBoundary } from '../models/ids.js';
import type { Transfer } from '../models/transfer.js';
import { listById, mapPage, type Page, type PageRequest, type Period, readPage } from '../reading/pages.js';
import type { Reader } from '../reading/Reader.js';
import { listEntries } from './statements.js';

export async function listTransfers(
  reader: Reader,
  request: PageRequest & Period & { readonly account?: string | null },
): Promise<Page<Transfer>> {
  const { transfers } = reader.models;
  const { account, since, until } = request;
  if (typeof account === 'string') {
    const firstEntries = listEntries(reader, account.trim(), request, { continues: { $exists: false } });
    return mapPage(await readPage(firstEntries, request), (entry) => reader.get(transfers, '_id', entry.transfer));
  }
  const _id = {
    $gte: idBoundary('transfer', since ?? new Date(0)),
    ...(until && { $lt: idBoundary('transfer', until) }),
  };
  return readPage(listById(reader, transfers, { _id }), request);
}

export async function reversalsOf(reader: Reader, transfer: Transfer): Promise<Transfer[]> {
  const tally = await reader.find(reader.models.reversalTallies, '_id', transfer._id);
  return Promise.all(tally?.reversals.map((id) => reader.get(reader.models.transfers, '_id', id)) ?? []);
}
