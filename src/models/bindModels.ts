import type { Connection, Model } from 'mongoose';
import { accounts } from './account.js';
import { addresses } from './address.js';
import { apiKeys } from './apiKey.js';
import { carts } from './cart.js';
import { claims } from './claim.js';
import { commissions } from './commission.js';
import { currencies } from './currency.js';
import type { Collection, Stored } from './defineCollection.js';
import { deliveries } from './delivery.js';
import { entries } from './entry.js';
import { formats } from './format.js';
import { holds } from './hold.js';
import { keys } from './key.js';
import { messages } from './message.js';
import { movements } from './movement.js';
import { orders } from './order.js';
import { outbox } from './outboxRecord.js';
import { payments } from './payment.js';
import { products } from './product.js';
import { profiles } from './profile.js';
import { refunds } from './refund.js';
import { reversalTallies } from './reversalTally.js';
import { roles } from './role.js';
import { throttles } from './throttle.js';
import { tokens } from './token.js';
import { transfers } from './transfer.js';
import { turns } from './turn.js';
import { users } from './user.js';
import { verifications } from './verification.js';
import { warehouses } from './warehouse.js';
import { webhooks } from './webhook.js';

const ordinary = {
  formats,
  turns,
  keys,
  currencies,
  accounts,
  transfers,
  entries,
  holds,
  reversalTallies,
  products,
  movements,
  orders,
  payments,
  refunds,
  warehouses,
  carts,
  commissions,
  users,
  tokens,
  roles,
  apiKeys,
  outbox,
  webhooks,
  deliveries,
};
const confidential = { addresses, profiles, claims, verifications, throttles, messages };

export const collections = { ...ordinary, ...confidential };

type ModelOf<Definition> = Definition extends Collection<infer Record extends Stored> ? Model<Record> : never;

export type Models = { readonly [Name in keyof typeof collections]: ModelOf<(typeof collections)[Name]> };

/** Binds every model to the connection's database, or to the confidential one beside it. */
export function bindModels(connection: Connection): Models {
  const confidentialConnection = connection.useDb(`${connection.name}_confidential`, { useCache: true });
  const bound = Object.entries(collections).map(([key, { name, schema }]) => {
    const database = key in confidential ? confidentialConnection : connection;
    return [key, database.model(name, schema, name)];
  });
  return Object.fromEntries(bound) as Models;
}
