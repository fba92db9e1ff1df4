import { z } from 'zod';
import { defineOperation } from '../books/defineOperation.js';
import { nextVersion } from '../books/nextVersion.js';
import { quote } from '../errors/messages.js';
import { Refusal } from '../errors/Refusal.js';
import { metadata, metadataToText } from '../input/metadata.js';
import { amountOrZero, wholeNumber } from '../input/numbers.js';
import { optional } from '../input/optional.js';
import { key, name } from '../input/text.js';
import type { Account } from '../models/account.js';
import { describe, toMinorUnits } from '../money/amounts.js';
import type { Decimal } from '../money/decimal.js';
import { accountCode, isServersOwn } from './accountCodes.js';
import { currentAccount, loadAccounts } from './accounts.js';

export const accountUpdate = defineOperation({
  name: 'accountUpdate',
  input: z.strictObject({
    key: optional(key),
    code: accountCode,
    expectedVersion: optional(wholeNumber),
    status: optional(z.enum(['OPEN', 'FROZEN', 'CLOSED'])),
    overdraftLimit: optional(amountOrZero),
    // For these two, null is not the same as absent: it removes the value.
    name: name.nullish(),
    metadata: metadata.optional(),
  }),

  load: (books, { code }) => loadAccounts(books, [code]),

  decide(books, input) {
    const account = currentAccount(books, input.code, ['code']);
    const version = nextVersion(account, input.expectedVersion);
    if (account.status === 'CLOSED') {
      throw new Refusal('INVALID_STATE', `The account ${quote(account.code)} is closed for good.`, ['code']);
    }
    if (input.status === 'CLOSED') requireClosable(account);

    const changes = {
      version,
      ...(input.status && { status: input.status }),
      ...(input.overdraftLimit !== undefined && { overdraftLimit: coveringLimit(account, input.overdraftLimit) }),
      ...(input.name !== undefined && { name: input.name ?? undefined }),
      ...(input.metadata !== undefined && { metadata: metadataToText(input.metadata ?? undefined) }),
    };
    return { account: books.accounts.update(account, changes) };
  },
});

function requireClosable(account: Account): void {
  const obstacles = [
    isServersOwn(account.code) && "it is the server's own",
    account.balance !== 0n && `its balance is ${describe(account.balance, account)}`,
    account.openHolds > 0 && 'it has pending holds',
    account.openOrders > 0 && 'it has open orders',
  ].filter((obstacle) => obstacle !== false);
  if (obstacles.length > 0) {
    const message = `The account ${quote(account.code)} cannot be closed: ${obstacles.join(', and ')}.`;
    throw new Refusal('INVALID_STATE', message, ['status']);
  }
}

/** A limit below what is in use would leave the account overdrawn, or a hold without its funds. */
function coveringLimit(account: Account, given: Decimal): bigint {
  const limit = toMinorUnits(given, account, ['overdraftLimit']);
  const inUse = account.held - account.balance;
  if (account.kind !== 'EXTERNAL' && limit < inUse) {
    const message = `The account uses ${describe(inUse, account)} of its overdraft, so the limit cannot be lower.`;
    throw new Refusal('INVALID_STATE', message, ['overdraftLimit']);
  }
  return limit;
}
