import type { Books } from '../books/Books.js';
import { quote } from '../errors/messages.js';
import { type FieldPath, Refusal } from '../errors/Refusal.js';
import type { Account } from '../models/account.js';
import type { Denominated } from '../models/defineCollection.js';
import { newId } from '../models/ids.js';
import { denominationOf } from '../money/amounts.js';
import { requireSameCurrency } from './currencies.js';

type Settings = Partial<Pick<Account, 'name' | 'kind' | 'overdraftLimit' | 'metadata'>>;

export function loadAccounts(books: Books, codes: readonly string[]): Promise<unknown> {
  return Promise.all(codes.map((code) => books.accounts.load(code)));
}

/** An account that can send and receive this currency. */
export function requireAccount(books: Books, code: string, denomination: Denominated, field: FieldPath): Account {
  const account = books.accounts.find(code);
  if (!account) throw new Refusal('NOT_FOUND', `There is no account ${quote(code)}.`, field);
  requireSameCurrency(account, denomination, `The account ${quote(code)}`, field);
  return account;
}

export function openAccount(books: Books, code: string, denomination: Denominated, settings: Settings = {}): Account {
  return books.accounts.insert({
    _id: newId('account', books.now),
    code,
    ...denominationOf(denomination),
    name: settings.name,
    kind: settings.kind ?? 'INTERNAL',
    balance: 0n,
    overdraftLimit: settings.overdraftLimit ?? 0n,
    metadata: settings.metadata,
    createdAt: books.now,
  });
}

/** For the server's own accounts, which are made when first needed. */
export function ensureAccount(books: Books, code: string, denomination: Denominated, name: string): void {
  if (!books.accounts.find(code)) openAccount(books, code, denomination, { name });
}
