import { findAccount } from '../ledger/accountQueries.js';
import { transferCreate } from '../ledger/transferCreate.js';
import { findTransferByKey, listTransfers } from '../ledger/transferQueries.js';
import { money } from '../money/amounts.js';
import type { Resolvers } from '../schema/generated.js';
import type { Context } from './Context.js';
import { findByOneOf, id, metadata } from './fields.js';
import { mutation } from './mutation.js';

export const transferResolvers: Resolvers<Context> = {
  Query: {
    transfer: (_, args, { scope: { reader } }) =>
      findByOneOf(args, {
        id: (value) => reader.find(reader.models.transfers, '_id', value),
        key: (value) => findTransferByKey(reader, value),
      }),
    transfers: (_, args, { scope }) => listTransfers(scope.reader, args),
  },
  Mutation: {
    transferCreate: mutation(transferCreate),
  },
  Transfer: {
    id,
    metadata,
    postings: (transfer) =>
      transfer.postings.map(({ from, to, amount }) => ({
        from: { code: from },
        to: { code: to },
        amount: money(amount, transfer),
      })),
  },
  Party: {
    name: async ({ code }, _, { scope }) => (await findAccount(scope.reader, code))?.name,
    account: ({ code }, _, { scope }) => findAccount(scope.reader, code),
  },
};
