import type { Connection } from 'mongoose';
import { Books } from '../books/Books.js';
import { defaultPolicy, type Policy } from '../books/Policy.js';
import { EventHub } from '../events/EventHub.js';
import { bindModels, type Models } from '../models/bindModels.js';
import { prepareDatabase } from '../models/prepareDatabase.js';
import type { Providers } from '../providers/Providers.js';
import { GroupCommit } from '../transactions/GroupCommit.js';
import type { Store } from '../transactions/Lane.js';
import type { SessionQueue } from '../transactions/SessionQueue.js';
import { Turns } from '../transactions/Turns.js';

export interface TenantSettings extends Partial<Omit<Policy, 'canSendSms'>> {
  readonly providers?: Providers;
}

/** One organization's books: its databases, models, queue of writes and stream of events. Tenants share none. */
export class Tenant implements Store<Books> {
  readonly policy: Policy;
  readonly providers: Providers;
  readonly models: Models;
  readonly turns: Turns;
  readonly groupCommit: GroupCommit<Books>;
  readonly hub: EventHub;

  private constructor(
    readonly connection: Connection,
    { providers = {}, ...policy }: TenantSettings,
  ) {
    this.policy = { ...defaultPolicy, ...policy, canSendSms: providers.sms !== undefined };
    this.providers = providers;
    this.models = bindModels(connection);
    this.turns = new Turns(this.models.turns);
    this.groupCommit = new GroupCommit(this, this.policy.deadlineMs);
    this.hub = new EventHub(this.models.outbox);
  }

  static async open(connection: Connection, settings: TenantSettings = {}): Promise<Tenant> {
    const tenant = new Tenant(connection, settings);
    await prepareDatabase(tenant.models);
    return tenant;
  }

  openBooks(session: SessionQueue): Books {
    return new Books(session, this.models, this.policy);
  }
}
