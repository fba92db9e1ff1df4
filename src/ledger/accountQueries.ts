import type { Account } from '../models/account.js';
import { listById, type Page, type PageRequest, readPage } from '../reading/pages.js';
import type { Reader } from '../reading/Reader.js';

/** Sorts after every character that a code may hold. */
const LAST_CODE_POINT = '\u{10FFFF}';

export function findAccount(reader: Reader, code: string): Promise<Account | undefined> {
  return reader.find(reader.models.accounts, 'code', code.trim());
}

export function listAccounts(
  reader: Reader,
  request: PageRequest & { readonly codePrefix?: string | null; readonly currency?: string | null },
): Promise<Page<Account>> {
  const { codePrefix, currency } = request;
  const filter = {
    // A range and not a pattern, so that no character of the prefix has a meaning.
    ...(codePrefix ? { code: { $gte: codePrefix, $lt: codePrefix + LAST_CODE_POINT } } : {}),
    ...(typeof currency === 'string' ? { currency: currency.trim().toUpperCase() } : {}),
  };
  return readPage(listById(reader, reader.models.accounts, filter), request);
}
