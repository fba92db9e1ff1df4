import { findAccount } from '../ledger/accountQueries.js';
import { transferBatch } from '../ledger/transferBatch.js';
import { transferCreate } from '../ledger/transferCreate.js';
import { keyOf, listTransfers, postingsOf, reversalsOf } from '../ledger/transferQueries.js';
import { transferReverse } from '../ledger/transferReverse.js';
import { transferSplit } from '../ledger/transferSplit.js';
import { money } from '../money/amounts.js';
import { findByKey } from '../reading/findByKey.js';
import type { Resolvers } from '../schema/generated.js';
import type { Context } from './Context.js';
import { findByOneOf, id, ifReadable, metadata } from './fields.js';
import { mutation } from './mutation.js';

export const transferResolvers: Resolvers<Context> = {
  Query: {
    transfer: (_, args, { viewer, scope: { reader } }) =>
      findByOneOf(args, {
        id: (value) => reader.find(reader.models.transfers, '_id', value),
        key: (value) => findByKey(reader, reader.models.transfers, 'transfer', value, viewer),
      }),
    transfers: (_, args, { scope, viewer }) => listTransfers(scope.reader, args, viewer),
  },
  Mutation: {
    transferCreate: mutation(transferCreate),
    transferBatch: mutation(transferBatch),
    transferSplit: mutation(transferSplit),
    transferReverse: mutation(transferReverse),
  },
  Transfer: {
    id,
    metadata,
    key: (transfer, _, { scope, viewer }) => keyOf(scope.reader, transfer, viewer),
    reverses: ({ reverses }, _, { scope: { reader } }) =>
      reverses === undefined ? null : reader.get(reader.models.transfers, '_id', reverses),
    reversals: (transfer, _, { scope, viewer }) => reversalsOf(scope.reader, transfer, viewer),
    postings: (transfer, _, { viewer }) =>
      postingsOf(transfer, viewer).map(({ from, to, amount }) => ({
        from: { code: from },
        to: { code: to },
        amount: money(amount, transfer),
      })),
  },
  TransferBatchPayload: {
    results: ({ results }) => results ?? [],
  },
  Party: {
    name: async ({ code }, _, { scope }) => (await findAccount(scope.reader, code))?.name,
    account: async ({ code }, _, { scope, viewer }) => ifReadable(await findAccount(scope.reader, code), viewer),
  },
};
