import type { Books } from '../books/Books.js';
import { quote } from '../errors/messages.js';
import { type FieldPath, Refusal } from '../errors/Refusal.js';
import { newId } from '../models/ids.js';
import type { Movement } from '../models/movement.js';
import type { Product } from '../models/product.js';

export const MAIN_WAREHOUSE = 'main';
/** The largest GraphQL Int. */
const MAX_UNITS = 2 ** 31 - 1;

export interface Stock {
  readonly onHand: number;
  readonly reserved: number;
  readonly available: number;
}

export class OutOfStock extends Refusal {
  override readonly name = 'OutOfStock';

  constructor(
    readonly sku: string,
    readonly available: number,
    readonly requested: number,
    field: FieldPath,
  ) {
    super(
      'OUT_OF_STOCK',
      `The product ${quote(sku)} has ${available} available, and the order needs ${requested}.`,
      field,
    );
  }
}

/** In one warehouse, or in all together. */
export function stockOf(product: Product, warehouse?: string): Stock {
  const levels = product.stock.filter((level) => warehouse === undefined || level.warehouse === warehouse);
  const onHand = levels.reduce((sum, level) => sum + level.onHand, 0);
  const reserved = levels.reduce((sum, level) => sum + level.reserved, 0);
  return { onHand, reserved, available: onHand - reserved };
}

export function countable(units: number, sku: string, field: FieldPath): number {
  if (units > MAX_UNITS) {
    throw new Refusal(
      'AMOUNT_EXCEEDED',
      `${units} units of ${quote(sku)} are beyond the limit of ${MAX_UNITS}.`,
      field,
    );
  }
  return units;
}

export function reserveStock(books: Books, sku: string, quantity: number, order: string, field: FieldPath): void {
  const product = books.products.get(sku);
  const { available } = stockOf(product, MAIN_WAREHOUSE);
  if (available < countable(quantity, sku, field)) throw new OutOfStock(sku, available, quantity, field);
  const change = { warehouse: MAIN_WAREHOUSE, onHandChange: 0, reservedChange: quantity };
  moveStock(books, product, { ...change, reason: 'order placed', order });
}

/** The only way in which a level changes, so that levels equal the sum of movements. */
export function moveStock(
  books: Books,
  product: Product,
  movement: Omit<Movement, '_id' | 'sku' | 'sequence' | 'createdAt'>,
): Product {
  const { warehouse, onHandChange, reservedChange } = movement;
  const { onHand, reserved } = stockOf(product, warehouse);
  const level = { warehouse, onHand: onHand + onHandChange, reserved: reserved + reservedChange };
  const stock = [...product.stock.filter((other) => other.warehouse !== warehouse), level];
  const sequence = product.movementCount + 1;
  books.movements.insert({
    _id: newId('movement', books.now),
    sku: product.sku,
    sequence,
    ...movement,
    createdAt: books.now,
  });
  return books.products.update(product, { stock, movementCount: sequence });
}
