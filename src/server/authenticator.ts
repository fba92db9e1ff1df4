import { hash, timingSafeEqual } from 'node:crypto';
import { anonymous, type Caller, root } from '../access/Caller.js';
import type { Tenant } from '../tenants/Tenant.js';

/** Tells who an Authorization header stands for in a tenant. A wrong one is the same as none. */
export type Authenticator = (tenant: Tenant, authorization: string | undefined) => Promise<Caller>;

export function authenticator(rootKey: string): Authenticator {
  const rootDigest = hash('sha256', rootKey, 'buffer');
  return async ({ credentials }, authorization = '') => {
    const secret = /^Bearer +(.+)$/i.exec(authorization)?.[1];
    if (secret === undefined) return anonymous;
    // Digests are compared, so that timing shows nothing of the key.
    if (timingSafeEqual(hash('sha256', secret, 'buffer'), rootDigest)) return root;
    return credentials.callerWith(secret);
  };
}
