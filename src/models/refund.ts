import { defineCollection, type Denominated, denominatedFields, nested, type Stored } from './defineCollection.js';
import { dueTasksIndex } from './dueTask.js';
import { type GatewayTask, gatewayTaskFields } from './gatewayTask.js';
import { type Holding, holdingsField } from './order.js';

export interface RefundedUnits {
  /** The line's index. */
  readonly line: number;
  readonly quantity: number;
}

/** Money that goes back through one payment. It leaves the books at once, and comes back if the gateway fails it. */
export interface Refund extends Stored, Denominated, GatewayTask {
  readonly order: string;
  /** Its order's. */
  readonly customer?: string;
  readonly payment: string;
  readonly status: 'PENDING' | 'SUCCEEDED' | 'FAILED';
  readonly amount: bigint;
  readonly takenFrom: readonly Holding[];
  /** The units that it alone pays for, and that can be refunded again if it fails. */
  readonly units: readonly RefundedUnits[];
  readonly transfer: string;
  readonly createdAt: Date;
}

export const refunds = defineCollection<Refund>({
  name: 'refunds',
  fields: {
    ...denominatedFields,
    ...gatewayTaskFields,
    order: String,
    customer: String,
    payment: String,
    status: String,
    amount: BigInt,
    takenFrom: holdingsField,
    units: [nested({ line: Number, quantity: Number })],
    transfer: String,
    createdAt: Date,
  },
  indexes: [dueTasksIndex],
});
