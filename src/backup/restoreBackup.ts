import type { mongo } from 'mongoose';
import { quote } from '../errors/messages.js';
import { SetupError } from '../errors/SetupError.js';
import type { Models } from '../models/bindModels.js';
import { MAJORITY_WRITE } from '../models/concerns.js';
import { FORMAT, requireKnownFormat, storedVersion } from '../models/format.js';
import { makeCollections, prepareDatabase } from '../models/prepareDatabase.js';
import { MAIN_CLUSTER } from '../tenants/Clusters.js';
import { DEFAULT_TENANT } from '../tenants/Directory.js';
import { activate, checkNewTenant, register } from '../tenants/registration.js';
import { ARCHIVE, type CollectionPlan, decodeRecord, type Header, readFrames, unreadable } from './archive.js';
import { belongsInBackup, collectionsOf, databaseOf, type Deployment } from './Deployment.js';

const BYTES_PER_INSERT = 2 ** 20;

export interface Target {
  /** The backup's own, by default. */
  readonly tenant?: string;
  /** For a tenant that does not exist yet. */
  readonly cluster?: string;
}

export interface Restored extends Header {
  readonly records: number;
  readonly slug: string;
  readonly models: Models;
}

/** Into a tenant that is new or holds nothing. Until it ends nothing opens that tenant, and it can be run again. */
export async function restoreBackup(deployment: Deployment, path: string, target: Target): Promise<Restored> {
  const { directory, clusters } = deployment;
  const { header, records } = await inspect(path);
  const slug = target.tenant ?? header.tenant;
  const known = await directory.find(slug);
  const place = { slug, name: header.name, cluster: target.cluster ?? known?.cluster ?? MAIN_CLUSTER };
  if (known && known.cluster !== place.cluster)
    throw new SetupError(`The tenant ${quote(slug)} is on the cluster ${quote(known.cluster)}. Leave out --cluster.`);
  if (!known) await checkNewTenant(place, clusters);
  const models = await deployment.modelsOf(place);
  await requireEmpty(models, slug);

  const entry = known ?? (await directory.change(register(place))).tenant;
  await models.formats.replaceOne(FORMAT, { version: 0, isRestoring: true }, { upsert: true, ...MAJORITY_WRITE });
  for (const found of await collectionsOf(models)) await databaseOf(models, found).dropCollection(found.name);
  await fill(models, path);
  await makeCollections([models.turns, models.pulse]);
  await models.formats.replaceOne(FORMAT, { version: header.format }, MAJORITY_WRITE);
  await prepareDatabase(models);

  if (slug !== DEFAULT_TENANT) {
    const cluster = await clusters.get(place.cluster);
    await prepareDatabase(cluster.system);
    // Its holds, orders and deliveries may be due.
    await cluster.agenda.announce(slug, new Date());
    await directory.change(activate(entry));
    await prepareDatabase(await deployment.modelsOf({ slug: DEFAULT_TENANT, cluster: MAIN_CLUSTER }));
  }
  return { ...header, records, slug, models };
}

/** Reads the file to its end, so that one that is damaged changes nothing. */
async function inspect(path: string): Promise<{ readonly header: Header; readonly records: number }> {
  let [header, records, isWhole] = [undefined as Header | undefined, 0, false];
  for await (const { kind, content } of readFrames(path)) {
    if (kind === 'header') header ??= content;
    if (header?.archive !== ARCHIVE) throw unreadable(path, 'it has other contents, or is of a later release');
    if (kind === 'record') records += 1;
    isWhole = kind === 'end' && content.records === records;
  }
  if (!header || !isWhole) throw unreadable(path, 'its end is missing');
  requireKnownFormat(header.format, 'The backup');
  return { header, records };
}

async function requireEmpty(models: Models, slug: string): Promise<void> {
  if (await models.formats.exists({ isRestoring: true })) return;
  await storedVersion(models.formats);
  for (const found of await collectionsOf(models)) {
    if (!(await databaseOf(models, found).collection(found.name).findOne())) continue;
    throw new SetupError(
      `The tenant ${quote(slug)} already has ${found.name}, and a restore overwrites nothing. ` +
        'Name a new tenant with --tenant, or another database.',
    );
  }
}

async function fill(models: Models, path: string): Promise<void> {
  const made = new Map<string, { readonly collection: mongo.Collection; readonly plan: CollectionPlan }>();
  let current: mongo.Collection | undefined;
  let [batch, bytes] = [[] as mongo.Document[], 0];

  for await (const { kind, content } of readFrames(path)) {
    if (kind === 'record') {
      batch.push(decodeRecord(content));
      bytes += content.length;
    }
    if (batch.length > 0 && (kind !== 'record' || bytes >= BYTES_PER_INSERT)) {
      await current?.insertMany(batch, MAJORITY_WRITE);
      [batch, bytes] = [[], 0];
    }
    if (kind !== 'collection') continue;

    if (!belongsInBackup(models, content)) throw unreadable(path, `it has the collection ${quote(content.name)}`);
    current =
      made.get(content.name)?.collection ??
      (await databaseOf(models, content).createCollection(content.name, content.options));
    made.set(content.name, { collection: current, plan: content });
  }
  // Quicker than keeping them up to date record by record.
  for (const { collection, plan } of made.values())
    if (plan.indexes.length > 0) await collection.createIndexes(plan.indexes);
}
