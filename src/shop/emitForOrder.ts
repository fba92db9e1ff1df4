import type { Books } from '../books/Books.js';
import type { EventType } from '../models/eventTypes.js';
import type { Order } from '../models/order.js';

export function emitForOrder(books: Books, type: Extract<EventType, `order.${string}`>, order: Order): void {
  books.emit(type, order, order.customer === undefined ? undefined : [order.customer]);
}
