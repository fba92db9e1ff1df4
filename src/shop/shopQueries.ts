import { type Caller, confinedUser } from '../access/Caller.js';
import { scoped } from '../models/key.js';
import type { Movement } from '../models/movement.js';
import type { Order, OrderStatus } from '../models/order.js';
import type { Product } from '../models/product.js';
import { type List, listById, type Page, type PageRequest, readPage } from '../reading/pages.js';
import type { Reader, Relation } from '../reading/Reader.js';

export function findProduct(reader: Reader, sku: string): Promise<Product | undefined> {
  return reader.find(reader.models.products, 'sku', sku.trim());
}

export function listProducts(reader: Reader, request: PageRequest): Promise<Page<Product>> {
  return readPage(listById(reader, reader.models.products, {}), request);
}

/** In the caller's space of references. A generated reference is the order's id, and is found in any. */
export async function findOrderByReference(
  reader: Reader,
  given: string,
  { user }: Caller,
): Promise<Order | undefined> {
  const { orders } = reader.models;
  const reference = given.trim();
  const found =
    (await reader.find(orders, 'scopedReference', scoped(reference, user))) ??
    (await reader.find(orders, '_id', reference));
  return found?.reference === reference ? found : undefined;
}

export function listOrders(
  reader: Reader,
  request: PageRequest & { readonly status?: OrderStatus | null },
  viewer: Caller,
): Promise<Page<Order>> {
  const { status } = request;
  const customer = confinedUser(viewer, 'orders:read');
  const filter = { ...(status && { status }), ...(customer !== undefined && { customer }) };
  return readPage(listById(reader, reader.models.orders, filter), request);
}

export function listMovements(reader: Reader, sku: string, request: PageRequest): Promise<Page<Movement>> {
  const { products, movements } = reader.models;
  const relation: Relation<Product, Movement> = {
    parents: products,
    parentField: 'sku',
    children: movements,
    childField: 'sku',
  };
  const list: List<Movement> = {
    identity: { list: 'movements', sku },
    placeForm: /^\d{1,15}$/,
    placeOf: ({ sequence }) => String(sequence),
    read: (after = '0', limit) =>
      reader.selectChildren(relation, sku, {
        filter: { sequence: { $gt: Number(after) } },
        sort: { sequence: 1 },
        limit,
      }),
  };
  return readPage(list, request);
}
