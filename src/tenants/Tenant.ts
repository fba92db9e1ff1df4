import type { Connection } from 'mongoose';
import { Books } from '../books/Books.js';
import { bindModels, type Models } from '../models/bindModels.js';
import { prepareDatabase } from '../models/prepareDatabase.js';
import { GroupCommit } from '../transactions/GroupCommit.js';
import type { Store } from '../transactions/Lane.js';
import type { SessionQueue } from '../transactions/SessionQueue.js';
import { Turns } from '../transactions/Turns.js';

export const DEFAULT_DEADLINE_MS = 5000;

/** One organization's books: its databases, its models and its queue of writes. Tenants share none of them. */
export class Tenant implements Store<Books> {
  readonly models: Models;
  readonly turns: Turns;
  readonly groupCommit: GroupCommit<Books>;

  private constructor(
    readonly connection: Connection,
    readonly deadlineMs: number,
  ) {
    this.models = bindModels(connection);
    this.turns = new Turns(this.models.turns);
    this.groupCommit = new GroupCommit(this, deadlineMs);
  }

  static async open(connection: Connection, deadlineMs = DEFAULT_DEADLINE_MS): Promise<Tenant> {
    const tenant = new Tenant(connection, deadlineMs);
    await prepareDatabase(tenant.models);
    return tenant;
  }

  openBooks(session: SessionQueue): Books {
    return new Books(session, this.models);
  }
}
