import { accountCreate } from '../ledger/accountCreate.js';
import { findAccount, listAccounts } from '../ledger/accountQueries.js';
import { availableIn } from '../ledger/funds.js';
import { readStatement } from '../ledger/statements.js';
import { money } from '../money/amounts.js';
import type { Resolvers } from '../schema/generated.js';
import type { Context } from './Context.js';
import { id, metadata } from './fields.js';
import { mutation } from './mutation.js';

export const accountResolvers: Resolvers<Context> = {
  Query: {
    account: (_, { code }, { scope }) => findAccount(scope.reader, code),
    accounts: (_, args, { scope }) => listAccounts(scope.reader, args),
  },
  Mutation: {
    accountCreate: mutation(accountCreate),
  },
  Account: {
    id,
    metadata,
    balance: (account) => money(account.balance, account),
    available: (account) => money(availableIn(account), account),
    overdraftLimit: (account) => money(account.overdraftLimit, account),
    entries: ({ code }, args, { scope }) => readStatement(scope.reader, code, args),
  },
  Entry: {
    transfer: (entry, _, { scope: { reader } }) => reader.get(reader.models.transfers, '_id', entry.transfer),
    amount: (entry) => money(entry.amount, entry),
    balanceAfter: (entry) => money(entry.balanceAfter, entry),
  },
};
