import { currencyCreate } from '../ledger/currencyCreate.js';
import { listCustomCurrencies, readCurrency } from '../ledger/currencyQueries.js';
import type { Resolvers } from '../schema/generated.js';
import type { Context } from './Context.js';
import { mutation } from './mutation.js';

export const currencyResolvers: Resolvers<Context> = {
  Query: {
    currency: (_, { code }, { scope }) => readCurrency(scope.reader, code),
    customCurrencies: (_, args, { scope }) => listCustomCurrencies(scope.reader, args),
  },
  Mutation: {
    currencyCreate: mutation(currencyCreate),
  },
};
