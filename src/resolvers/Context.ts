import type { Caller } from '../access/Caller.js';
import type { Books } from '../books/Books.js';
import type { Subscriber } from '../events/subscribe.js';
import type { Login } from '../identity/logins.js';
import type { Reader } from '../reading/Reader.js';
import type { Tenant } from '../tenants/Tenant.js';
import type { Job, JobRunner } from '../transactions/Job.js';

/** Where one request's fields read and write. */
export interface Scope extends JobRunner<Books> {
  /** Whether all of the request's fields share one transaction. */
  readonly isAtomic: boolean;
  /** Sees every write that the request has made so far. */
  readonly reader: Reader;
  /** Runs a task once the last job is committed: at once, after an atomic request, or under a dry run never. */
  afterCommit(task: () => Promise<unknown>): Promise<void>;
  close(): Promise<void>;
}

export interface Context {
  readonly tenant: Tenant;
  readonly scope: Scope;
  readonly caller: Caller;
  /** Whose rights decide what may be read: the caller's, except inside the payload that logs a user in. */
  viewer: Caller;
  /** By response key, so that an atomic request hashes each password once, before its transaction. */
  readonly registrations: Map<string | number, Promise<Job<Books, Login>>>;
  /** The response keys of the fields that have hashed a password. */
  readonly passwordFields: Set<string | number>;
  /** Only on a socket. */
  readonly subscriber?: Subscriber;
}
