import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import mongoose from 'mongoose';
import { pino } from 'pino';
import { verifyBooks } from '../../src/audit/verifyBooks.js';
import { Deployment } from '../../src/backup/Deployment.js';
import { inspectBackup, restoreBackup } from '../../src/backup/restoreBackup.js';
import { connect } from '../../src/models/connect.js';
import { FORMAT_VERSION } from '../../src/models/format.js';
import { startServer } from '../../src/server/startServer.js';
import { Tenants } from '../../src/tenants/Tenants.js';
import { Client, PASSWORD, ROOT_KEY } from '../support/Client.js';
import { commandsDuring, newDatabaseUri } from '../support/database.js';
import { onTestEnd } from '../support/onTestEnd.js';

const { EJSON } = mongoose.mongo.BSON;

/** The secret of the fixture's API key. */
const READER = 'tbk_-z2tuBY80gPmRW51EXeM-TikDqc1z54xeiOPB8SgVtY';

/** The fixture is what a release stored: a line for each collection, and one for each of its records. Never edit it. */
async function restore(connection, fixture) {
  const stored = [];
  for (const line of readFileSync(new URL(`../fixtures/${fixture}`, import.meta.url), 'utf8')
    .trim()
    .split('\n')) {
    const { record } = EJSON.parse(line, { relaxed: false });
    if (record) {
      // Or MongoDB would by now remove it.
      if (record.expiresAt) record.expiresAt = new Date('2999-01-01');
      await stored.at(-1).insertOne(record);
      continue;
    }
    const { suffix, collection, validator, indexes } = JSON.parse(line);
    const database = connection.getClient().db(connection.name + suffix);
    stored.push(await database.createCollection(collection, validator && { validator }));
    if (indexes.length > 0) await stored.at(-1).createIndexes(indexes);
  }
  return () =>
    Promise.all(
      stored.filter(({ collectionName }) => collectionName !== 'format').map((each) => each.find().toArray()),
    );
}

async function serveBooks(tenants) {
  const logger = pino({ level: 'silent' });
  const server = await startServer({ tenants, logger, rootKey: ROOT_KEY, host: '127.0.0.1', port: 0 });
  onTestEnd(() => server.stop());
  return new Client(server.origin);
}

test('books of format 1 open whole, migrated once by two servers, and their keys, secrets and holds still work', async () => {
  const connection = await connect(newDatabaseUri());
  onTestEnd(() => connection.close());
  const records = await restore(connection, 'format1.jsonl');
  const before = await records();

  // A server died while it was migrating, and its lease has a moment left.
  const leasedUntil = new Date(Date.now() + 500);
  await connection.collection('format').updateOne({}, { $set: { holder: 'dead', leasedUntil } });
  let tenants;

  const commands = await commandsDuring(connection, async () => {
    [tenants] = await Promise.all([Tenants.open(connection), Tenants.open(connection)]);
  });
  const { models } = tenants.defaultTenant;

  expect(await records()).toEqual(before);
  expect(commands.filter(({ create }) => create === 'saga_runs')).toHaveLength(1);
  expect(await models.formats.findOne().lean()).toEqual({ _id: 'tillbook', version: FORMAT_VERSION });
  for (const model of Object.values(models)) expect(await model.diffIndexes()).toEqual({ toCreate: [], toDrop: [] });

  const client = await serveBooks(tenants);
  const { hold, order } = await client.query('{ hold(key: "hold") { id } order(reference: "A-1") { id } }');
  expect(await client.as(READER).funds('alice')).toEqual(['51.00', '5.00', '46.00']);
  expect((await client.transfer('bank', 'alice', 100, { key: 'funding' })).outcome).toBe('REPLAYED');
  expect((await client.as().attempt('userLogin', { username: 'buyer', password: PASSWORD })).outcome).toBe('OK');
  expect([(await client.capture(hold)).outcome, (await client.act('orderShip', order)).outcome]).toEqual(['OK', 'OK']);
  expect((await verifyBooks(models, () => undefined)).problemCount).toBe(0);
});

test('a backup of format 2 comes back whole, and its keys, logins and orders still work', async () => {
  const connection = await connect(newDatabaseUri());
  onTestEnd(() => connection.close());
  const backup = await inspectBackup(fileURLToPath(new URL('../fixtures/format2.backup', import.meta.url)));

  const { models } = await restoreBackup(new Deployment(connection), backup, {});

  for (const model of Object.values(models)) expect(await model.diffIndexes()).toEqual({ toCreate: [], toDrop: [] });
  const client = (await serveBooks(await Tenants.open(connection))).at('acme');
  const { order } = await client.query('{ order(reference: "A-1") { id } }');
  expect(await client.all('jointOrders', 'status')).toEqual([{ status: 'PLACED' }]);
  expect(await client.balances()).toMatchObject({ alice: '90.00', 'sales:EUR': '30.00' });
  expect((await client.transfer('bank', 'alice', 100, { key: 'funding' })).outcome).toBe('REPLAYED');
  expect((await client.as().attempt('userLogin', { username: 'buyer', password: PASSWORD })).outcome).toBe('OK');
  expect((await client.act('orderShip', order)).outcome).toBe('OK');
  expect((await verifyBooks(models, () => undefined)).problemCount).toBe(0);
});
