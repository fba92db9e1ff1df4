import type { Connection, mongo } from 'mongoose';
import { defaultPolicy } from '../books/Policy.js';
import { APP_PREFIX, bindModels, type Models } from '../models/bindModels.js';
import type { TenantEntry } from '../models/tenantEntry.js';
import { Metrics } from '../telemetry/Metrics.js';
import { Monitor } from '../telemetry/Monitor.js';
import { Clusters } from '../tenants/Clusters.js';
import { DEFAULT_TENANT, Directory } from '../tenants/Directory.js';
import type { CollectionName } from './archive.js';

/** The format is in a backup's header, and the other two hold nothing that lasts. */
const HOUSEKEEPING = new Set(['formats', 'turns', 'pulse']);

/** Finds tenants' databases as they are. Unlike `Tenants`, it neither makes nor migrates them. */
export class Deployment {
  readonly clusters: Clusters;
  readonly directory: Directory;

  constructor(
    readonly connection: Connection,
    clusterUris?: ReadonlyMap<string, string>,
  ) {
    const monitor = new Monitor({ metrics: new Metrics(), slowTransactionMs: Infinity });
    this.clusters = new Clusters(connection, clusterUris);
    this.directory = new Directory(this.clusters.main.system, monitor, defaultPolicy.deadlineMs);
  }

  async modelsOf({ slug, cluster }: Pick<TenantEntry, 'slug' | 'cluster'>): Promise<Models> {
    if (slug === DEFAULT_TENANT) return bindModels(this.connection);
    return bindModels(await (await this.clusters.get(cluster)).openDatabase(slug));
  }
}

export function databaseOf(models: Models, { isConfidential }: Pick<CollectionName, 'isConfidential'>): mongo.Db {
  const { db } = isConfidential ? models.profiles : models.accounts;
  return db.getClient().db(db.name);
}

/** Tillbook's own and its extensions'. Another program's are left alone. */
export function belongsInBackup(models: Models, collection: CollectionName): boolean {
  const { databaseName } = databaseOf(models, collection);
  const isOurs = Object.entries(models).some(
    ([key, model]) =>
      !HOUSEKEEPING.has(key) && model.db.name === databaseName && model.collection.name === collection.name,
  );
  return isOurs || (!collection.isConfidential && collection.name.startsWith(APP_PREFIX));
}

export async function collectionsOf(models: Models): Promise<(CollectionName & { options: mongo.Document })[]> {
  const found = [];
  for (const isConfidential of [false, true]) {
    const listed = databaseOf(models, { isConfidential }).listCollections({ type: 'collection' }, { nameOnly: false });
    for await (const { name, options = {} } of listed) found.push({ name, isConfidential, options });
  }
  return found.filter((collection) => belongsInBackup(models, collection));
}
