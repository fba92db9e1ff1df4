import { defineCollection, type Denominated, denominatedFields, nested, type Stored } from './defineCollection.js';

export type AccountKind = 'INTERNAL' | 'EXTERNAL';

/** Where an account's statement ends, which is all that the next entry needs to know of it. */
export interface LastEntry {
  readonly sequence: number;
  readonly createdAt: Date;
  readonly hash: string;
}

export interface Account extends Stored, Denominated {
  readonly code: string;
  readonly name?: string;
  readonly kind: AccountKind;
  readonly balance: bigint;
  readonly overdraftLimit: bigint;
  readonly lastEntry?: LastEntry;
  /** JSON text, so that any key is only text to the database. */
  readonly metadata?: string;
  readonly createdAt: Date;
}

export const accounts = defineCollection<Account>({
  name: 'accounts',
  fields: {
    ...denominatedFields,
    code: String,
    name: String,
    kind: String,
    balance: BigInt,
    overdraftLimit: BigInt,
    lastEntry: nested({ sequence: Number, createdAt: Date, hash: String }),
    metadata: String,
    createdAt: Date,
  },
  indexes: [[{ code: 1 }, { unique: true }], [{ currency: 1, _id: 1 }]],
  validator: {
    balance: { $type: 'long' },
    overdraftLimit: { $type: 'long', $gte: 0 },
    $or: [{ kind: 'EXTERNAL' }, { $expr: { $gte: ['$balance', { $subtract: [0, '$overdraftLimit'] }] } }],
  },
});
