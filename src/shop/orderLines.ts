import { z } from 'zod';
import type { Books } from '../books/Books.js';
import { quote } from '../errors/messages.js';
import { Refusal } from '../errors/Refusal.js';
import { amountOrZero, positiveCount } from '../input/numbers.js';
import { optional } from '../input/optional.js';
import { code } from '../input/text.js';
import { loadAccounts, requireAccount } from '../ledger/accounts.js';
import type { Denominated } from '../models/defineCollection.js';
import type { Order, OrderLine } from '../models/order.js';
import { denominationOf, toMinorUnits } from '../money/amounts.js';
import { reserveStock } from './stock.js';

export const lineInput = z.strictObject({ sku: code, quantity: positiveCount, unitPrice: optional(amountOrZero) });
type LineInput = z.output<typeof lineInput>;

/** A line that can stand apart from its order. */
export interface PricedLine extends OrderLine, Denominated {
  readonly id: string;
}

/** Lines never move, so a line's id is its order's and its number. */
export function linesOf(order: Order): PricedLine[] {
  return order.lines.map((line, index) => ({
    id: `line_${order._id}_${index + 1}`,
    ...line,
    ...denominationOf(order),
  }));
}

export function totalOf(line: OrderLine): bigint {
  return line.unitPrice * BigInt(line.quantity);
}

export async function loadLines(books: Books, lines: readonly LineInput[]): Promise<void> {
  const products = await Promise.all(lines.map(({ sku }) => books.products.load(sku)));
  await loadAccounts(books, [...new Set(products.flatMap((product) => product?.account ?? []))]);
}

export function priceLines(books: Books, lines: readonly LineInput[], denomination: Denominated): OrderLine[] {
  return lines.map(({ sku, quantity, unitPrice }, index) => {
    const field = ['lines', index, 'sku'];
    const product = books.products.find(sku);
    if (!product) throw new Refusal('NOT_FOUND', `There is no product ${quote(sku)}.`, field);
    if (product.currency !== denomination.currency) {
      const message = `The product ${quote(sku)} is priced in ${product.currency}, not ${denomination.currency}.`;
      throw new Refusal('CURRENCY_MISMATCH', message, field);
    }
    requireAccount(books, product.account, denomination, field);
    const price =
      unitPrice === undefined ? product.price : toMinorUnits(unitPrice, denomination, ['lines', index, 'unitPrice']);
    return { sku, quantity, unitPrice: price, seller: product.account };
  });
}

/** A SKU's lines count together, and a shortage is reported at the first of them. */
export function reserveLines(books: Books, lines: readonly OrderLine[], order: string): void {
  const wanted = new Map<string, { quantity: number; readonly index: number }>();
  lines.forEach(({ sku, quantity }, index) => {
    const earlier = wanted.get(sku);
    if (earlier) earlier.quantity += quantity;
    else wanted.set(sku, { quantity, index });
  });
  for (const [sku, { quantity, index }] of wanted)
    reserveStock(books, sku, quantity, order, ['lines', index, 'quantity']);
}
