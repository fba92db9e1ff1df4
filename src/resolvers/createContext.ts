import type { Caller } from '../access/Caller.js';
import type { Tenant } from '../tenants/Tenant.js';
import type { Context } from './Context.js';
import { RequestScope } from './RequestScope.js';

export function createContext(tenant: Tenant, caller: Caller): Context {
  return {
    tenant,
    scope: new RequestScope(tenant),
    caller,
    viewer: caller,
    registrations: new Map(),
    passwordFields: new Set(),
  };
}
