import { z } from 'zod';
import type { Books } from '../books/Books.js';
import { defineOperation } from '../books/defineOperation.js';
import { metadataToText } from '../input/metadata.js';
import { amountOrZero, percent } from '../input/numbers.js';
import { optional } from '../input/optional.js';
import type { Denominated } from '../models/defineCollection.js';
import type { Posting } from '../models/transfer.js';
import { toMinorUnits } from '../money/amounts.js';
import { percentOf } from '../money/division.js';
import { accountCode } from './accountCodes.js';
import { requireAccount } from './accounts.js';
import { requireCurrency } from './currencies.js';
import { requirePayee } from './parties.js';
import { post } from './post.js';
import { loadSpending, spendingFields } from './spending.js';

const feeInput = z.strictObject({
  to: accountCode,
  fixed: optional(amountOrZero, '0'),
  percent: optional(percent, '0'),
});

export const transferCreate = defineOperation({
  name: 'transferCreate',
  input: z.strictObject({ ...spendingFields, to: accountCode, fee: optional(feeInput) }),

  load: (books, input) => loadSpending(books, input, input.fee ? [input.to, input.fee.to] : [input.to]),

  decide(books, input) {
    const { key, from, to, fee, description } = input;
    const denomination = requireCurrency(books, input.currency);
    const payment = { from, to, amount: toMinorUnits(input.amount, denomination, ['amount']) };
    requireAccount(books, from, denomination, ['from']);
    requirePayee(books, payment, denomination, ['to']);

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
  requirePayee(books, { from: payment.from, to: fee.to }, denomination, ['fee', 'to']);
  return { from: payment.from, to: fee.to, amount: fixed + percentOf(payment.amount, fee.percent ?? '0'), isFee: true };
}
