import { z } from 'zod';
import { defineOperation, holdersOf } from '../books/defineOperation.js';
import { optional } from '../input/optional.js';
import { code, id, key } from '../input/text.js';
import { moveUnits } from './orderLines.js';
import { countOpenOrder, emitForCustomer, loadOrder, requireOrder, statusAfter } from './orders.js';

export const orderShip = defineOperation({
  name: 'orderShip',
  access: holdersOf('orders:write'),
  input: z.strictObject({ key, order: id, trackingCode: optional(code) }),

  load: (books, { order }) => loadOrder(books, order, { withStock: true }),

  decide(books, { trackingCode, ...input }, actor) {
    const order = requireOrder(books, input.order, actor);
    const status = statusAfter(order, 'ship');
    moveUnits(books, order.lines, 'order shipped', order._id);
    countOpenOrder(books, order.parties, -1);
    emitForCustomer(books, 'order.shipped', order);
    return { order: books.orders.update(order, { status, shipment: { trackingCode, shippedAt: books.now } }) };
  },
});
