import { present } from '../errors/present.js';
import type { Account } from '../models/account.js';
import type { Address } from '../models/address.js';
import type { Models } from '../models/bindModels.js';
import type { Currency } from '../models/currency.js';
import type { Stored } from '../models/defineCollection.js';
import type { Entry } from '../models/entry.js';
import type { Hold } from '../models/hold.js';
import type { Movement } from '../models/movement.js';
import { nodeTypeOf } from '../models/nodeTypes.js';
import type { Order } from '../models/order.js';
import type { Payment } from '../models/payment.js';
import type { Product } from '../models/product.js';
import type { ReversalTally } from '../models/reversalTally.js';
import type { Transfer } from '../models/transfer.js';
import type { SessionQueue } from '../transactions/SessionQueue.js';
import type { Table } from '../transactions/Table.js';
import { Workspace } from '../transactions/Workspace.js';
import { LapsedHolds } from './LapsedHolds.js';

/** The workspace of operations on money and stock. */
export class Books extends Workspace {
  readonly accounts: Table<Account>;
  readonly products: Table<Product>;
  readonly currencies: Table<Currency>;
  readonly holds: Table<Hold>;
  readonly lapsedHolds: LapsedHolds;
  readonly reversalTallies: Table<ReversalTally>;
  readonly transfers: Table<Transfer>;
  readonly entries: Table<Entry>;
  readonly movements: Table<Movement>;
  readonly orders: Table<Order>;
  readonly payments: Table<Payment>;
  readonly addresses: Table<Address>;

  constructor(session: SessionQueue, models: Models) {
    super(session, models.keys);
    // What others contend for is written first, so that a conflict shows before the bulk of the work.
    this.accounts = this.table(models.accounts, 'code');
    this.products = this.table(models.products, 'sku');
    this.currencies = this.table(models.currencies, 'code');
    this.holds = this.table(models.holds);
    this.lapsedHolds = new LapsedHolds(this.holds, this.rounds, this.now);
    this.reversalTallies = this.table(models.reversalTallies);
    this.transfers = this.table(models.transfers);
    this.entries = this.table(models.entries);
    this.movements = this.table(models.movements);
    this.orders = this.table(models.orders, 'scopedReference');
    this.payments = this.table(models.payments, 'scopedReference');
    this.addresses = this.table(models.addresses);
  }

  override tableOf(id: string): Pick<Table<Stored>, 'loadById' | 'getById'> {
    return this[present(nodeTypeOf(id), `the type of ${id}`).collection];
  }
}
