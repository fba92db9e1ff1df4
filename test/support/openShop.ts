import { afterAll, afterEach, expect } from '@jest/globals';
import { pino } from 'pino';
import { verifyBooks } from '../../src/audit/verifyBooks.js';
import { connect } from '../../src/models/connect.js';
import { startServer } from '../../src/server/startServer.js';
import { Tenant } from '../../src/tenants/Tenant.js';
import { Client, ROOT_KEY } from './Client.js';
import { endFaults, newDatabaseUri } from './database.js';

/** So that a slow machine fails no test that is not about deadlines. */
const GENEROUS_DEADLINE_MS = 20_000;

// Making collections is slow, so a file's tests share them, and each shop begins by emptying them.
const uri = newDatabaseUri();
let connection;
let server;

afterEach(async () => {
  if (connection) await endFaults(connection);
  await server?.stop();
  server = undefined;
});
afterAll(() => connection?.close());

class Shop extends Client {
  readonly uri = uri;
  readonly connection = connection;

  constructor(
    origin,
    readonly tenant,
    readonly log,
  ) {
    super(origin);
  }

  get models() {
    return this.tenant.models;
  }

  async problems() {
    const problems = [];
    await verifyBooks(this.models, ({ record, fault }) => problems.push(`${record}: ${fault}`));
    return problems;
  }

  override async expectBooksToBalance() {
    await super.expectBooksToBalance();
    expect(await this.problems()).toEqual([]);
  }

  /** What the database's profiler saw of a query. */
  async costOf(query) {
    const { db } = this.connection;
    await db.setProfilingLevel('all');
    await this.query(query).finally(() => db.setProfilingLevel('off'));
    const reads = await db
      .collection('system.profile')
      .find({ keysExamined: { $exists: true } })
      .toArray();
    await db.dropCollection('system.profile');
    return {
      examined: reads.reduce((sum, read) => sum + Math.max(Number(read.keysExamined), Number(read.docsExamined)), 0),
      scans: reads.filter(({ planSummary }) => planSummary.includes('COLLSCAN')).length,
    };
  }

  /** Every stored record, to show that nothing changed. */
  async contents() {
    const models = Object.entries(this.models).filter(([name]) => name !== 'turns');
    return Promise.all(models.map(async ([name, model]) => [name, await model.find().sort({ _id: 1 }).lean()]));
  }
}

async function start(deadlineMs) {
  await server?.stop();
  connection ??= await connect(uri);
  const tenant = await Tenant.open(connection, deadlineMs);
  const log = [];
  const logger = pino({}, { write: (line) => log.push(JSON.parse(line)) });
  server = await startServer({ tenant, logger, rootKey: ROOT_KEY, host: '127.0.0.1', port: 0 });
  return new Shop(server.origin, tenant, log);
}

/** A running server on empty books, with `bank` and the given accounts and products. */
export async function openShop({ deadlineMs, ...contents } = {}) {
  const shop = await start(GENEROUS_DEADLINE_MS);
  const models = Object.values(shop.models).filter((model) => model !== shop.models.formats);
  await Promise.all(models.map((model) => model.deleteMany({}, { writeConcern: { w: 1 } })));
  await shop.stock(contents);
  return deadlineMs ? start(deadlineMs) : shop;
}
