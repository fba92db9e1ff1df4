import { scoped } from '../models/key.js';
import type { Order, OrderStatus } from '../models/order.js';
import type { Product } from '../models/product.js';
import { listById, type Page, type PageRequest, readPage } from '../reading/pages.js';
import type { Reader } from '../reading/Reader.js';

export function findProduct(reader: Reader, sku: string): Promise<Product | undefined> {
  return reader.find(reader.models.products, 'sku', sku.trim());
}

export function listProducts(reader: Reader, request: PageRequest): Promise<Page<Product>> {
  return readPage(listById(reader, reader.models.products, {}), request);
}

export function findOrderByReference(reader: Reader, reference: string): Promise<Order | undefined> {
  return reader.find(reader.models.orders, 'scopedReference', scoped(reference.trim()));
}

export function listOrders(
  reader: Reader,
  request: PageRequest & { readonly status?: OrderStatus | null },
): Promise<Page<Order>> {
  const { status } = request;
  return readPage(listById(reader, reader.models.orders, status ? { status } : {}), request);
}
