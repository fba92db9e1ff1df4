import { z } from 'zod';
import { requireOwnWallet } from '../access/wallets.js';
import { defineOperation, usersAndHoldersOf } from '../books/defineOperation.js';
import { Forbidden } from '../errors/RequestError.js';
import { changeUser } from '../identity/users.js';
import { metadata, metadataToText } from '../input/metadata.js';
import { list, optional, optionalList } from '../input/optional.js';
import { code, currencyCode, key, name, text } from '../input/text.js';
import { loadCurrency, requireCurrency } from '../ledger/currencies.js';
import { newId } from '../models/ids.js';
import { storable, sumOf } from '../money/amounts.js';
import { emitForOrder } from './emitForOrder.js';
import { lineInput, loadLines, priceLines, reserveLines, totalOf } from './orderLines.js';
import { loadPayments, paymentInput, payOrder } from './orderPayments.js';
import { loadReference, takeReference } from './references.js';

const MAX_LINES = 2000;
const MAX_PAYMENTS = 100;

const addressInput = z.strictObject({
  name,
  lines: list(text(255), 0, 10),
  city: name,
  postalCode: optional(text(32)),
  country: name,
});

export const orderCreate = defineOperation({
  name: 'orderCreate',
  access: usersAndHoldersOf('orders:write'),
  input: z.strictObject({
    key,
    currency: currencyCode,
    lines: list(lineInput, 1, MAX_LINES),
    payments: optionalList(list(paymentInput, 0, MAX_PAYMENTS)),
    reference: optional(code),
    shipTo: optional(addressInput),
    metadata: optional(metadata),
  }),

  authorize({ lines, payments = [] }, { caller, confinedTo }) {
    if (caller.kind === 'user' && lines.some(({ unitPrice }) => unitPrice !== undefined)) {
      throw new Forbidden('Only an API key may set a price. Leave `unitPrice` out.');
    }
    for (const { account } of payments) requireOwnWallet(confinedTo, account, 'pay from');
  },

  weigh: ({ lines, payments = [] }) => lines.length + payments.length,

  load: (books, { currency, lines, payments = [], reference }, { caller: { user } }) =>
    Promise.all([
      loadCurrency(books, currency),
      loadLines(books, lines),
      loadPayments(books, payments, currency, user),
      user && books.users.load(user),
      loadReference(books.orders, { reference, user }),
    ]),

  decide(books, input, { caller: { user } }) {
    const _id = newId('order', books.now);
    const denomination = requireCurrency(books, input.currency);
    const reference = takeReference(books.orders, { reference: input.reference, user }, _id, ['reference']);
    const lines = priceLines(books, input.lines, denomination);
    const total = storable(sumOf(lines, totalOf), denomination, "The order's total", ['lines']);
    reserveLines(books, lines, _id);

    if (input.shipTo && user) changeUser(books, user, []);
    if (input.shipTo) books.addresses.insert({ _id, user, ...input.shipTo });
    const order = books.orders.insert({
      _id,
      ...reference,
      ...denomination,
      customer: user,
      status: 'CREATED',
      lines,
      total,
      paid: 0n,
      payments: [],
      metadata: metadataToText(input.metadata),
      createdAt: books.now,
    });
    emitForOrder(books, 'order.created', order);
    return { order: payOrder(books, order, input.payments ?? []) };
  },
});
