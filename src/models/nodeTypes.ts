import { isIdOf } from './ids.js';

/** The records that callers can hold an id of. */
const nodeTypes = [
  { id: 'account', name: 'Account', collection: 'accounts' },
  { id: 'transfer', name: 'Transfer', collection: 'transfers' },
  { id: 'hold', name: 'Hold', collection: 'holds' },
  { id: 'product', name: 'Product', collection: 'products' },
  { id: 'order', name: 'Order', collection: 'orders' },
  { id: 'payment', name: 'Payment', collection: 'payments' },
] as const;

export function nodeTypeOf(id: string): (typeof nodeTypes)[number] | undefined {
  return nodeTypes.find((type) => isIdOf(type.id, id));
}
