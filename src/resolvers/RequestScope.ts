import type { Books } from '../books/Books.js';
import { Reader } from '../reading/Reader.js';
import type { Tenant } from '../tenants/Tenant.js';
import type { Job } from '../transactions/Job.js';
import { Snapshot } from '../transactions/Snapshot.js';
import type { Scope } from './Context.js';

/** Each mutation field commits by itself, through group commit, and reads after it come from a new snapshot. */
export class RequestScope implements Scope {
  readonly isAtomic = false;
  readonly #tenant: Tenant;
  #view?: { readonly snapshot: Snapshot; readonly reader: Reader };

  constructor(tenant: Tenant) {
    this.#tenant = tenant;
  }

  get reader(): Reader {
    if (!this.#view) {
      const snapshot = new Snapshot(this.#tenant.connection);
      this.#view = { snapshot, reader: new Reader(this.#tenant.models, snapshot) };
    }
    return this.#view.reader;
  }

  async run<Result>(job: Job<Books, Result>): Promise<Result> {
    try {
      return await this.#tenant.groupCommit.run(job);
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    const view = this.#view;
    this.#view = undefined;
    await view?.snapshot.close();
  }
}
