import { hash, timingSafeEqual } from 'node:crypto';
import { anonymous, type Caller, root } from '../access/Caller.js';
import type { Tenant } from '../tenants/Tenant.js';

/** Tells who an Authorization header stands for in a tenant. A wrong one is the same as none. */
export type Authenticator = (tenant: Tenant, authorization: string | undefined) => Promise<Caller>;

export function secretIn(authorization = ''): string | undefined {
  return /^Bearer +(.+)$/i.exec(authorization)?.[1];
}

/** Digests are compared, so that timing shows nothing of the key. */
export function recognizerOf(key: string): (secret: string) => boolean {
  const digest = hash('sha256', key, 'buffer');
  return (secret) => timingSafeEqual(hash('sha256', secret, 'buffer'), digest);
}

export function authenticator(rootKey: string): Authenticator {
  const isRootKey = recognizerOf(rootKey);
  return async ({ credentials }, authorization) => {
    const secret = secretIn(authorization);
    if (secret === undefined) return anonymous;
    return isRootKey(secret) ? root : credentials.callerWith(secret);
  };
}
