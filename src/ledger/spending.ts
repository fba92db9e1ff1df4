import { requireOwnWallet } from '../access/wallets.js';
import type { Books } from '../books/Books.js';
import { type Actor, usersAndHoldersOf } from '../books/defineOperation.js';
import { Forbidden } from '../errors/RequestError.js';
import { metadata } from '../input/metadata.js';
import { positiveAmount } from '../input/numbers.js';
import { optional } from '../input/optional.js';
import { currencyCode, description, key } from '../input/text.js';
import { MARKS } from '../money/marks.js';
import { accountCode } from './accountCodes.js';
import { loadAccounts } from './accounts.js';
import { loadCurrency } from './currencies.js';
import { loadCommission } from './fees.js';

/** What the inputs of a transfer, a split and a hold have in common. */
export const spendingFields = {
  key,
  from: accountCode,
  amount: positiveAmount,
  currency: currencyCode,
  description: optional(description),
  metadata: optional(metadata),
};

export const moneyMovers = usersAndHoldersOf('transfers:write');

export function forbidMarks(currency: string, { confinedTo }: Actor): void {
  if (confinedTo !== undefined && currency === MARKS.currency) throw new Forbidden('A user may not move bonus marks.');
}

export function authorizeSpending(
  { from, currency }: { readonly from: string; readonly currency: string },
  actor: Actor,
): void {
  requireOwnWallet(actor.confinedTo, from, 'spend from');
  forbidMarks(currency, actor);
}

export function loadSpending(
  books: Books,
  { from, currency }: { readonly from: string; readonly currency: string },
  payees: readonly string[],
  actor: Actor,
): Promise<unknown> {
  return Promise.all([
    loadAccounts(books, [from, ...payees]),
    loadCurrency(books, currency),
    loadCommission(books, currency, actor),
  ]);
}
