import { z } from 'zod';
import { defineOperation, usersAndHoldersOf } from '../books/defineOperation.js';
import { Refusal } from '../errors/Refusal.js';
import { id, key } from '../input/text.js';
import { requireAccount } from '../ledger/accounts.js';
import { addPayments, authorizePayments, loadPayments, paymentInput } from './orderPayments.js';
import { loadOrder, requireOrder, statusAfter } from './orders.js';

export const orderPay = defineOperation({
  name: 'orderPay',
  access: usersAndHoldersOf('orders:write'),
  input: z.strictObject({ key, order: id, payment: paymentInput }),

  authorize: ({ payment }, actor) => authorizePayments([payment], actor),

  load: (books, { order, payment }, actor) =>
    Promise.all([loadOrder(books, order), loadPayments(books, [payment], actor)]),

  decide(books, input, actor) {
    const order = requireOrder(books, input.order, actor);
    statusAfter(order, 'pay');
    if (order.expiresAt && order.expiresAt <= books.now)
      throw new Refusal('INVALID_STATE', 'The order has expired.', ['order']);
    if (order.paid + order.paying === order.total) {
      throw new Refusal('AMOUNT_EXCEEDED', 'Nothing is due while a pending payment covers the rest.', [
        'payment',
        'amount',
      ]);
    }
    for (const seller of new Set(order.lines.map((line) => line.seller)))
      requireAccount(books, seller, order, ['order']);
    return { order: addPayments(books, order, [input.payment], actor, () => ['payment']) };
  },
});
