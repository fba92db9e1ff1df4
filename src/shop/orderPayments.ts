import { z } from 'zod';
import type { Books } from '../books/Books.js';
import type { FieldPath } from '../errors/Refusal.js';
import { positiveAmount } from '../input/numbers.js';
import { optional } from '../input/optional.js';
import { code } from '../input/text.js';
import { accountCode, escrowAccountCode } from '../ledger/accountCodes.js';
import { ensureAccount, loadAccounts, requireAccount } from '../ledger/accounts.js';
import { requireTwoParties } from '../ledger/parties.js';
import { post } from '../ledger/post.js';
import { newId } from '../models/ids.js';
import type { Order, OrderLine } from '../models/order.js';
import type { Payment } from '../models/payment.js';
import type { Posting } from '../models/transfer.js';
import { amountUpTo, denominationOf, sumOf } from '../money/amounts.js';
import { emitForOrder } from './emitForOrder.js';
import { totalOf } from './orderLines.js';
import { loadReference, takeReference } from './references.js';

export const paymentInput = z.strictObject({
  account: z.string('is required: name the account that pays').pipe(accountCode),
  amount: optional(positiveAmount),
  reference: optional(code),
});
type PaymentInput = z.output<typeof paymentInput>;

/** A payment whose amount is settled, and that is not yet made. */
interface Charge extends Omit<PaymentInput, 'amount'> {
  readonly amount: bigint;
  readonly field: FieldPath;
}

/** What is still to be paid to each account. */
type Dues = Map<string, bigint>;

export function paymentStatusOf({ paid, total }: Order): 'PENDING' | 'PARTIALLY_PAID' | 'PAID' {
  if (paid === total) return 'PAID';
  return paid > 0n ? 'PARTIALLY_PAID' : 'PENDING';
}

export function loadPayments(
  books: Books,
  payments: readonly PaymentInput[],
  currency: string,
  user?: string,
): Promise<unknown> {
  return Promise.all([
    loadAccounts(books, [escrowAccountCode(currency), ...payments.map(({ account }) => account)]),
    ...payments.map(({ reference }) => loadReference(books.payments, { reference, user })),
  ]);
}

/**
 * Takes a new order's payments. If they cover it, the sellers are paid. If not, the money waits in escrow, where no
 * seller can spend it, so that it can always be given back.
 */
export function payOrder(books: Books, order: Order, inputs: readonly PaymentInput[]): Order {
  const sellers = duesOf(order.lines);
  const charges = chargesFor(books, order, inputs, sellers);
  const paid = sumOf(charges, ({ amount }) => amount);
  const isPaidInFull = paid === order.total;

  const dues = isPaidInFull ? sellers : escrowDues(books, order, paid);
  const payments = charges.map((charge) => takePayment(books, order, charge, dues)._id);
  for (const code of new Set([...sellers.keys(), ...charges.map(({ account }) => account)])) {
    const account = books.accounts.get(code);
    books.accounts.update(account, { openOrders: account.openOrders + 1 });
  }
  if (isPaidInFull) emitForOrder(books, 'order.paid', order);
  return books.orders.update(order, { paid, payments, status: isPaidInFull ? 'PROCESSING' : 'CREATED' });
}

function duesOf(lines: readonly OrderLine[]): Dues {
  const dues: Dues = new Map();
  for (const line of lines) dues.set(line.seller, (dues.get(line.seller) ?? 0n) + totalOf(line));
  return dues;
}

function escrowDues(books: Books, order: Order, amount: bigint): Dues {
  const escrow = escrowAccountCode(order.currency);
  if (amount > 0n) ensureAccount(books, escrow, order, `Part payments in ${order.currency}`);
  return new Map([[escrow, amount]]);
}

/** A payment that leaves its amount open, when nothing is due any more, is left out. */
function chargesFor(books: Books, order: Order, inputs: readonly PaymentInput[], sellers: Dues): Charge[] {
  let due = order.total;
  return inputs.flatMap((input, index) => {
    const field = ['payments', index];
    requireAccount(books, input.account, order, [...field, 'account']);
    for (const seller of sellers.keys()) requireTwoParties(input.account, seller, [...field, 'account']);
    const amount = amountUpTo(due, input.amount, order, 'still due', [...field, 'amount']);
    due -= amount;
    return amount > 0n ? [{ ...input, amount, field }] : [];
  });
}

function takePayment(books: Books, order: Order, charge: Charge, dues: Dues): Payment {
  const { account, amount, field } = charge;
  const _id = newId('payment', books.now);
  const reference = takeReference(books.payments, { reference: charge.reference, user: order.customer }, _id, [
    ...field,
    'reference',
  ]);
  const draft = { postings: payOff(dues, account, amount), description: `Order ${order.reference}`, order: order._id };
  const transfer = post(books, order, draft, [...field, 'amount']);
  return books.payments.insert({
    _id,
    ...reference,
    ...denominationOf(order),
    order: order._id,
    customer: order.customer,
    status: 'SUCCEEDED',
    account,
    amount,
    transfer: transfer._id,
    createdAt: books.now,
  });
}

/** Spends the amount on the dues in their order, and takes it off them. Nothing is divided, so nothing is rounded. */
function payOff(dues: Dues, from: string, amount: bigint): Posting[] {
  let left = amount;
  return [...dues].map(([to, due]) => {
    const part = due < left ? due : left;
    dues.set(to, due - part);
    left -= part;
    return { from, to, amount: part };
  });
}
