import { money } from '../money/amounts.js';
import type { Resolvers } from '../schema/generated.js';
import { productCreate } from '../shop/productCreate.js';
import { findProduct, listProducts } from '../shop/shopQueries.js';
import { stockOf } from '../shop/stock.js';
import type { Context } from './Context.js';
import { id } from './fields.js';
import { mutation } from './mutation.js';

export const productResolvers: Resolvers<Context> = {
  Query: {
    product: (_, { sku }, { scope }) => findProduct(scope.reader, sku),
    products: (_, args, { scope }) => listProducts(scope.reader, args),
  },
  Mutation: {
    productCreate: mutation(productCreate),
  },
  Product: {
    id,
    price: (product) => money(product.price, product),
    stock: (product, { warehouse }) => stockOf(product, warehouse?.trim()),
  },
};
