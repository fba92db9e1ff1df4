import type { Account } from '../models/account.js';
import type { Stored } from '../models/defineCollection.js';
import { nodeTypeOf, type NodeTypeName } from '../models/nodeTypes.js';
import type { Caller } from './Caller.js';
import type { Permission } from './permissions.js';
import { ownerOf } from './wallets.js';

/** The fields by which records name the users that they belong to. */
type Owned = Stored &
  Partial<Pick<Account, 'code'>> & { readonly owners?: readonly string[]; readonly customer?: string };

interface ReadRule {
  readonly permission: Permission;
  /** Whether a user without the permission may read it all the same. */
  isOpenTo(user: string, record: Owned): boolean;
}

const toOwners: ReadRule['isOpenTo'] = (user, { owners = [] }) => owners.includes(user);
const toCustomer: ReadRule['isOpenTo'] = (user, { customer }) => customer === user;

export const readRules: Readonly<Record<NodeTypeName, ReadRule>> = {
  Account: { permission: 'accounts:read', isOpenTo: (user, { code = '' }) => ownerOf(code) === user },
  Transfer: { permission: 'transfers:read', isOpenTo: toOwners },
  Hold: { permission: 'transfers:read', isOpenTo: toOwners },
  Product: { permission: 'products:read', isOpenTo: () => true },
  Order: { permission: 'orders:read', isOpenTo: toCustomer },
  Payment: { permission: 'orders:read', isOpenTo: toCustomer },
  Refund: { permission: 'orders:read', isOpenTo: toCustomer },
  User: { permission: 'users:read', isOpenTo: (user, { _id }) => _id === user },
  ApiKey: { permission: 'keys:read', isOpenTo: () => false },
  Webhook: { permission: 'webhooks:read', isOpenTo: () => false },
};

export function mayRead(caller: Caller, record: Owned): boolean {
  const type = nodeTypeOf(record._id);
  if (!type) return false;
  const rule = readRules[type.name];
  return caller.permissions.has(rule.permission) || (caller.kind === 'user' && rule.isOpenTo(caller.user, record));
}
