import { z } from 'zod';
import type { Books } from '../books/Books.js';
import { defineOperation } from '../books/defineOperation.js';
import { metadata, metadataToText } from '../input/metadata.js';
import { amountOrZero, percent, positiveAmount } from '../input/numbers.js';
import { optional } from '../input/optional.js';
import { currencyCode, description, key } from '../input/text.js';
import type { Denominated } from '../models/defineCollection.js';
import type { Posting } from '../models/transfer.js';
import { toMinorUnits } from '../money/amounts.js';
import { percentOf } from '../money/percentOf.js';
import { accountCode } from './accountCodes.js';
import { loadAccounts, requireAccount } from './accounts.js';
import { requireCurrency } from './currencies.js';
import { requireTwoParties } from './parties.js';
import { post } from './post.js';

const feeInput = z.strictObject({
  to: accountCode,
  fixed: optional(amountOrZero, '0'),
  percent: optional(percent, '0'),
});

export const transferCreate = defineOperation({
  name: 'transferCreate',
  input: z.strictObject({
    key,
    from: accountCode,
    to: accountCode,
    amount: positiveAmount,
    currency: currencyCode,
    fee: optional(feeInput),
    description: optional(description),
    metadata: optional(metadata),
  }),

  load: (books, { from, to, fee }) => loadAccounts(books, fee ? [from, to, fee.to] : [from, to]),

  decide(books, input) {
    const { key, from, to, fee, description } = input;
    const denomination = requireCurrency(input.currency);
    const payment = { from, to, amount: toMinorUnits(input.amount, denomination, ['amount']) };
    requireTwoParties(from, to, ['to']);
    requireAccount(books, from, denomination, ['from']);
    requireAccount(books, to, denomination, ['to']);

    const postings = fee ? [payment, feePosting(books, fee, payment, denomination)] : [payment];
    const draft = { key, postings, description, metadata: metadataToText(input.metadata) };
    return { transfer: post(books, denomination, draft, ['amount']) };
  },
});

function feePosting(
  books: Books,
  fee: z.output<typeof feeInput>,
  payment: Posting,
  denomination: Denominated,
): Posting {
  const fixed = toMinorUnits(fee.fixed ?? '0', denomination, ['fee', 'fixed']);
  requireTwoParties(payment.from, fee.to, ['fee', 'to']);
  requireAccount(books, fee.to, denomination, ['fee', 'to']);
  return { from: payment.from, to: fee.to, amount: fixed + percentOf(payment.amount, fee.percent ?? '0'), isFee: true };
}
