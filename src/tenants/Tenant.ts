import type { Connection } from 'mongoose';
import type { Logger } from 'pino';
import { Books } from '../books/Books.js';
import { defaultPolicy, type Policy } from '../books/Policy.js';
import { reasonOf } from '../errors/messages.js';
import { EventHub } from '../events/EventHub.js';
import { bindModels, type Models } from '../models/bindModels.js';
import { prepareDatabase } from '../models/prepareDatabase.js';
import type { Providers } from '../providers/Providers.js';
import { CardDesk } from '../shop/CardDesk.js';
import { GroupCommit } from '../transactions/GroupCommit.js';
import type { Store } from '../transactions/Lane.js';
import type { SessionQueue } from '../transactions/SessionQueue.js';
import { Turns } from '../transactions/Turns.js';

export interface TenantSettings extends Partial<Omit<Policy, 'canSendSms' | 'cards'>> {
  readonly providers?: Providers;
  readonly logger?: Logger;
}

/** One organization's books: its databases, models, queue of writes and stream of events. Tenants share none. */
export class Tenant implements Store<Books> {
  readonly policy: Policy;
  readonly providers: Providers;
  readonly models: Models;
  readonly turns: Turns;
  readonly groupCommit: GroupCommit<Books>;
  readonly hub: EventHub;
  /** Absent where there is no gateway. */
  readonly cardDesk?: CardDesk;

  private constructor(
    readonly connection: Connection,
    { providers = {}, logger, ...policy }: TenantSettings,
  ) {
    this.policy = { ...defaultPolicy, ...policy, canSendSms: providers.sms !== undefined, cards: providers.gateway };
    this.providers = providers;
    this.models = bindModels(connection);
    this.turns = new Turns(this.models.turns);
    this.groupCommit = new GroupCommit(this, this.policy.deadlineMs);
    this.hub = new EventHub(this.models.outbox);
    this.cardDesk =
      providers.gateway &&
      new CardDesk(providers.gateway, this.models, this.groupCommit, (error, subject) =>
        // The error itself may hold the gateway's whole answer, with secrets and personal data.
        logger?.warn({ subject, reason: reasonOf(error) }, 'The card gateway gave no result, and will be asked again.'),
      );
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
