import { defineCollection, type Denominated, denominatedFields, type Stored } from './defineCollection.js';

export interface Payment extends Stored, Denominated {
  readonly reference: string;
  readonly scopedReference: string;
  readonly order: string;
  /** Its order's. */
  readonly customer?: string;
  readonly status: 'SUCCEEDED';
  /** The code of the account that paid. */
  readonly account: string;
  readonly amount: bigint;
  /** The id of the transfer that took the money. */
  readonly transfer: string;
  readonly createdAt: Date;
}

export const payments = defineCollection<Payment>({
  name: 'payments',
  fields: {
    ...denominatedFields,
    reference: String,
    scopedReference: String,
    order: String,
    customer: String,
    status: String,
    account: String,
    amount: BigInt,
    transfer: String,
    createdAt: Date,
  },
  indexes: [[{ scopedReference: 1 }, { unique: true }]],
});
