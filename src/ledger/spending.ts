import type { Books } from '../books/Books.js';
import { metadata } from '../input/metadata.js';
import { positiveAmount } from '../input/numbers.js';
import { optional } from '../input/optional.js';
import { currencyCode, description, key } from '../input/text.js';
import { accountCode } from './accountCodes.js';
import { loadAccounts } from './accounts.js';
import { loadCurrency } from './currencies.js';

/** What the inputs of a transfer, a split and a hold have in common. */
export const spendingFields = {
  key,
  from: accountCode,
  amount: positiveAmount,
  currency: currencyCode,
  description: optional(description),
  metadata: optional(metadata),
};

export function loadSpending(
  books: Books,
  { from, currency }: { readonly from: string; readonly currency: string },
  payees: readonly string[],
): Promise<unknown> {
  return Promise.all([loadAccounts(books, [from, ...payees]), loadCurrency(books, currency)]);
}
