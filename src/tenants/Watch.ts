import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Books } from '../books/Books.js';
import { present } from '../errors/present.js';
import { Courier } from '../events/Courier.js';
import { dispatchEvents } from '../events/dispatchEvents.js';
import { sweepHolds } from '../ledger/sweepHolds.js';
import { expireOrders } from '../shop/orderCancel.js';
import { finishDueSagas, type SagaHome } from '../transactions/sagas.js';
import type { Tenant } from './Tenant.js';

const PAUSE_AFTER_FAILURE_MS = 1000;

/** Work that the records of one collection call for, each from the time in its `field`. */
interface Chore {
  readonly name: string;
  readonly collection: { readonly name: string };
  readonly field: string;
  /** The records that call for it. By default, those that have the field. */
  readonly filter?: object;
  /** Does some of what is due, and tells whether more may be waiting. */
  run(): Promise<boolean>;
}

/** Does one tenant's scheduled work. Each piece can be repeated or is leased, so several watches do no harm. */
export class Watch {
  readonly #tenant: Tenant;
  readonly #logger: Logger;
  readonly #courier: Courier;
  readonly #chores: readonly Chore[];
  readonly #running = new Map<Chore, Promise<void>>();
  #isStopping = false;

  constructor(tenant: Tenant, plans: SagaHome<Books>['plans'], logger: Logger) {
    this.#tenant = tenant;
    this.#logger = logger.child({ tenant: tenant.slug });
    this.#courier = new Courier(tenant, this.#logger);
    this.#chores = choresOf(tenant, plans, this.#courier);
  }

  get isBusy(): boolean {
    return this.#running.size > 0 || this.#courier.isBusy;
  }

  /** Starts the chores that are due, without waiting for them, and gives the time of the earliest. It is one query. */
  async look(): Promise<number> {
    const rows = await this.#tenant.models.formats.aggregate<{ chore: number; dueAt?: Date }>([
      { $match: { _id: null } },
      ...this.#chores.map(({ collection, field, filter = { [field]: { $exists: true } } }, index) => {
        const earliest = { _id: false, chore: { $literal: index }, dueAt: `$${field}` };
        const pipeline = [
          { $match: filter },
          { $sort: { [field]: 1 as const } },
          { $limit: 1 },
          { $project: earliest },
        ];
        return { $unionWith: { coll: collection.name, pipeline } };
      }),
    ]);

    const dueTimes = rows.map(({ chore, dueAt }) => {
      const time = dueAt?.getTime() ?? 0;
      if (time <= Date.now()) this.#start(present(this.#chores[chore], 'a chore'));
      return time;
    });
    return Math.min(...dueTimes);
  }

  /** Waits for the work that is under way. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    await Promise.all([...this.#running.values(), this.#courier.stop()]);
  }

  #start(chore: Chore): void {
    if (this.#running.has(chore)) return;
    this.#running.set(
      chore,
      this.#run(chore).finally(() => this.#running.delete(chore)),
    );
  }

  async #run(chore: Chore): Promise<void> {
    try {
      for (let hasMore = true; hasMore && !this.#isStopping;) hasMore = await chore.run();
    } catch (error) {
      this.#logger.warn({ err: error }, `${chore.name} failed, and will be tried again.`);
      await sleep(PAUSE_AFTER_FAILURE_MS);
    }
  }
}

function choresOf(tenant: Tenant, plans: SagaHome<Books>['plans'], courier: Courier): Chore[] {
  const { models, groupCommit, cardDesk } = tenant;
  const pending = { status: 'PENDING' };
  const chore = (
    name: string,
    { collection }: Pick<Chore, 'collection'>,
    field: string,
    run: Chore['run'],
    filter?: object,
  ): Chore => ({ name, collection, field, run, filter });

  return [
    chore('Sweeping expired holds', models.holds, 'expiresAt', () => sweepHolds(models, groupCommit), pending),
    chore('Expiring orders', models.orders, 'expiresAt', () => expireOrders(models, groupCommit)),
    chore('Dispatching events', models.outbox, 'expiresAt', () => dispatchEvents(models), { expiresAt: null }),
    chore('Looking for deliveries', models.deliveries, 'dueAt', () => courier.wake().then(() => false), pending),
    chore('Finishing sagas', models.sagas, 'dueAt', () => finishDueSagas(tenant.sagaHome(plans))),
    ...(cardDesk
      ? [models.payments, models.refunds].map((model) =>
          chore('Settling cards', model, 'dueAt', () => cardDesk.settleDue()),
        )
      : []),
  ];
}
