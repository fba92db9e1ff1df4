import { z } from 'zod';
import { ownersOf } from '../access/wallets.js';
import { defineOperation } from '../books/defineOperation.js';
import { Refusal } from '../errors/Refusal.js';
import { metadataToText } from '../input/metadata.js';
import { optional } from '../input/optional.js';
import { newId } from '../models/ids.js';
import { storable, toMinorUnits } from '../money/amounts.js';
import { accountCode } from './accountCodes.js';
import { requireAccount } from './accounts.js';
import { requireCurrency } from './currencies.js';
import { commissionOn, feeOn } from './fees.js';
import { requireFunds } from './funds.js';
import { changeHeld, countOpenHold } from './holds.js';
import { requirePayee } from './parties.js';
import { authorizeSpending, loadSpending, moneyMovers, spendingFields } from './spending.js';

const DEFAULT_LIFETIME_MS = 7 * 24 * 60 * 60 * 1000;

export const holdCreate = defineOperation({
  name: 'holdCreate',
  access: moneyMovers,
  input: z.strictObject({ ...spendingFields, to: accountCode, expiresAt: optional(z.date()) }),

  authorize: authorizeSpending,

  load: (books, input, actor) => loadSpending(books, input, [input.to], actor),

  decide(books, input, actor) {
    const { from, to, description, expiresAt = new Date(books.now.getTime() + DEFAULT_LIFETIME_MS) } = input;
    const denomination = requireCurrency(books, input.currency);
    const amount = toMinorUnits(input.amount, denomination, ['amount']);
    if (expiresAt <= books.now) {
      throw new Refusal('INVALID_INPUT', `expiresAt must be in the future, and it is now ${books.now.toISOString()}.`, [
        'expiresAt',
      ]);
    }
    const payer = requireAccount(books, from, denomination, ['from']);
    requirePayee(books, input, denomination, ['to']);
    const fee = commissionOn(books, from, denomination, actor);
    const reserved = amount + feeOn(amount, fee);
    requireFunds(payer, reserved, ['amount']);
    storable(payer.held + reserved, denomination, 'The total of the holds', ['amount']);

    const hold = books.holds.insert({
      _id: newId('hold', books.now),
      status: 'PENDING',
      from,
      to,
      parties: [...new Set([from, to, fee?.to ?? to])],
      owners: ownersOf([from, to]),
      ...denomination,
      amount,
      captured: 0n,
      fee,
      reserved,
      description,
      metadata: metadataToText(input.metadata),
      expiresAt,
      createdAt: books.now,
    });
    changeHeld(books, hold, reserved);
    countOpenHold(books, hold, 1);
    books.emit('hold.created', hold, hold.owners);
    return { hold };
  },
});
