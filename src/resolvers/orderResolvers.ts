import { money } from '../money/amounts.js';
import type { Resolvers } from '../schema/generated.js';
import { orderCreate } from '../shop/orderCreate.js';
import { linesOf, totalOf } from '../shop/orderLines.js';
import { paymentStatusOf } from '../shop/orderPayments.js';
import { findOrderByReference, listOrders } from '../shop/shopQueries.js';
import type { Context } from './Context.js';
import { findByOneOf, id, metadata } from './fields.js';
import { mutation } from './mutation.js';

export const orderResolvers: Resolvers<Context> = {
  Query: {
    order: (_, args, { viewer, scope: { reader } }) =>
      findByOneOf(args, {
        id: (value) => reader.find(reader.models.orders, '_id', value),
        reference: (value) => findOrderByReference(reader, value, viewer),
      }),
    orders: (_, args, { scope, viewer }) => listOrders(scope.reader, args, viewer),
  },
  Mutation: {
    orderCreate: mutation(orderCreate),
  },
  Order: {
    id,
    metadata,
    paymentStatus: paymentStatusOf,
    lines: linesOf,
    total: (order) => money(order.total, order),
    paid: (order) => money(order.paid, order),
    payments: (order, _, { scope: { reader } }) =>
      order.payments.map((payment) => reader.get(reader.models.payments, '_id', payment)),
    shipTo: (order, _, { scope: { reader } }) => reader.find(reader.models.addresses, '_id', order._id),
  },
  OrderLine: {
    product: ({ sku }, _, { scope: { reader } }) => reader.get(reader.models.products, 'sku', sku),
    unitPrice: (line) => money(line.unitPrice, line),
    total: (line) => money(totalOf(line), line),
  },
  Payment: {
    id,
    amount: (payment) => money(payment.amount, payment),
    transfer: (payment, _, { scope: { reader } }) => reader.get(reader.models.transfers, '_id', payment.transfer),
  },
};
