import {
  defineCollection,
  type Denominated,
  denominatedFields,
  nested,
  sparseListBy,
  type Stored,
} from './defineCollection.js';

export type OrderStatus = 'CREATED' | 'PROCESSING' | 'SHIPPED' | 'CANCELLED';

export interface OrderLine {
  readonly sku: string;
  readonly quantity: number;
  readonly unitPrice: bigint;
  /** The code of the account that the line is paid to. */
  readonly seller: string;
}

export interface Order extends Stored, Denominated {
  readonly reference: string;
  readonly scopedReference: string;
  /** The id of the user who placed it. */
  readonly customer?: string;
  readonly status: OrderStatus;
  readonly lines: readonly OrderLine[];
  readonly total: bigint;
  /** The sum of its payments. It lies in escrow while the order is CREATED. */
  readonly paid: bigint;
  /** The ids of its payments, oldest first. */
  readonly payments: readonly string[];
  /** JSON text. */
  readonly metadata?: string;
  readonly createdAt: Date;
}

export const orders = defineCollection<Order>({
  name: 'orders',
  fields: {
    ...denominatedFields,
    reference: String,
    scopedReference: String,
    customer: String,
    status: String,
    lines: [nested({ sku: String, quantity: Number, unitPrice: BigInt, seller: String })],
    total: BigInt,
    paid: BigInt,
    payments: [String],
    metadata: String,
    createdAt: Date,
  },
  indexes: [[{ scopedReference: 1 }, { unique: true }], [{ status: 1, _id: 1 }], sparseListBy('customer')],
  validator: { paid: { $type: 'long', $gte: 0 }, $expr: { $lte: ['$paid', '$total'] } },
});
