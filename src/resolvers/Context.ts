import type { Books } from '../books/Books.js';
import type { Reader } from '../reading/Reader.js';
import type { Tenant } from '../tenants/Tenant.js';
import type { JobRunner } from '../transactions/Job.js';

/** Where one request's fields read and write. */
export interface Scope extends JobRunner<Books> {
  /** Whether all of the request's fields share one transaction. */
  readonly isAtomic: boolean;
  /** Sees every write that the request has made so far. */
  readonly reader: Reader;
  close(): Promise<void>;
}

export interface Context {
  readonly isAuthenticated: boolean;
  readonly tenant: Tenant;
  readonly scope: Scope;
}
