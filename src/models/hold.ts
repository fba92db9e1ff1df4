import { defineCollection, type Denominated, denominatedFields, type Stored } from './defineCollection.js';

export type HoldStatus = 'PENDING' | 'CAPTURED' | 'RELEASED' | 'EXPIRED';

/** A hold has lapsed when it is still stored as PENDING and its time is up. To every caller it is EXPIRED. */
export interface Hold extends Stored, Denominated {
  readonly status: HoldStatus;
  readonly from: string;
  readonly to: string;
  /** `from` and `to` again, so that one index serves both. */
  readonly parties: readonly string[];
  readonly amount: bigint;
  readonly captured: bigint;
  readonly description?: string;
  /** JSON text. */
  readonly metadata?: string;
  readonly expiresAt: Date;
  readonly createdAt: Date;
}

const pendingOnly = { partialFilterExpression: { status: 'PENDING' } };

export const holds = defineCollection<Hold>({
  name: 'holds',
  fields: {
    ...denominatedFields,
    status: String,
    from: String,
    to: String,
    parties: [String],
    amount: BigInt,
    captured: BigInt,
    description: String,
    metadata: String,
    expiresAt: Date,
    createdAt: Date,
  },
  indexes: [
    [{ parties: 1, _id: 1 }],
    [{ status: 1, _id: 1 }],
    [{ parties: 1, expiresAt: 1 }, pendingOnly],
    [{ expiresAt: 1 }, pendingOnly],
  ],
  validator: { captured: { $type: 'long', $gte: 0 }, $expr: { $lte: ['$captured', '$amount'] } },
});

export function lapsedAt(now: Date): { status: HoldStatus; expiresAt: { $lte: Date } } {
  return { status: 'PENDING', expiresAt: { $lte: now } };
}

/** An aggregation expression for what a hold still reserves. */
export const remainderExpression = { $subtract: ['$amount', '$captured'] };
