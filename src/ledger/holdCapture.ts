import { z } from 'zod';
import { defineOperation } from '../books/defineOperation.js';
import { positiveAmount } from '../input/numbers.js';
import { optional } from '../input/optional.js';
import { id, key } from '../input/text.js';
import { amountUpTo } from '../money/amounts.js';
import { loadAccounts, requireAccount } from './accounts.js';
import { changeHeld, endHold, remainderOf, requirePendingHold } from './holds.js';
import { post } from './post.js';

export const holdCapture = defineOperation({
  name: 'holdCapture',
  input: z.strictObject({ key, hold: id, amount: optional(positiveAmount), final: optional(z.boolean(), true) }),

  async load(books, input) {
    const hold = await books.holds.loadById(input.hold);
    if (hold) await loadAccounts(books, hold.parties);
  },

  decide(books, { key, final = true, ...input }) {
    const pending = requirePendingHold(books, input.hold);
    const { _id, from, to, description, metadata } = pending;
    const amount = amountUpTo(remainderOf(pending), input.amount, pending, 'left on the hold', ['amount']);
    for (const code of pending.parties) requireAccount(books, code, pending, ['hold']);

    changeHeld(books, pending, -amount);
    const draft = { key, postings: [{ from, to, amount }], description, metadata, hold: _id };
    const transfer = post(books, pending, draft, ['amount']);
    const hold = books.holds.update(pending, { captured: pending.captured + amount });
    return { hold: final || remainderOf(hold) === 0n ? endHold(books, hold, 'CAPTURED') : hold, transfer };
  },
});
