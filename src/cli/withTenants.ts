import type { Connection } from 'mongoose';
import { DataFolder } from '../embedded/DataFolder.js';
import { joinOrStartEmbedded } from '../embedded/startEmbedded.js';
import { quote } from '../errors/messages.js';
import { SetupError } from '../errors/SetupError.js';
import { bindModels } from '../models/bindModels.js';
import { connect } from '../models/connect.js';
import { NoBooks, requireBooks } from '../models/prepareDatabase.js';
import type { TenantEntry } from '../models/tenantEntry.js';
import { type Stops, withStops } from '../tenants/stops.js';
import { Tenants } from '../tenants/Tenants.js';
import { readConfig } from './configFile.js';
import type { DatabaseOptions } from './options.js';

type Whereabouts = DatabaseOptions & { readonly mayBeEmpty?: boolean };

/** For a command that works on the database, whether or not a server is running on it. */
export async function withConnection<Result>(
  { mongoUri, dataDir, config, mayBeEmpty = false }: Whereabouts,
  work: (connection: Connection, clusters: ReadonlyMap<string, string>, stops: Stops) => Promise<Result>,
): Promise<Result> {
  const { clusters } = readConfig(config);
  if (!mongoUri && !mayBeEmpty && !DataFolder.isAt(dataDir)) {
    throw new SetupError(`${dataDir} is no data folder. Name the books with --data-dir or --mongo-uri.`);
  }

  return withStops(async (stops) => {
    const embedded = mongoUri ? undefined : await joinOrStartEmbedded(new DataFolder(dataDir), console.error);
    if (embedded) stops.push(() => embedded.stop());
    const connection = await connect(embedded?.uri ?? mongoUri ?? '');
    stops.push(() => connection.close());
    return work(connection, clusters, stops);
  });
}

/** The same, with the books opened and migrated. */
export function withTenants<Result>(
  options: Whereabouts,
  work: (tenants: Tenants) => Promise<Result>,
): Promise<Result> {
  const { mongoUri, dataDir, mayBeEmpty } = options;
  return withConnection(options, async (connection, clusters, stops) => {
    await requireBooks(bindModels(connection)).catch((error: unknown) => {
      if (!mayBeEmpty || !(error instanceof NoBooks)) throw error;
      console.error(`Starting new books in ${mongoUri ? `the database "${connection.name}"` : dataDir}.`);
    });
    const tenants = await Tenants.open(connection, { clusters });
    stops.push(() => tenants.close());
    return work(tenants);
  });
}

export async function entryNamed({ directory }: Pick<Tenants, 'directory'>, slug: string): Promise<TenantEntry> {
  const entry = await directory.find(slug);
  if (!entry || entry.status === 'CREATING') throw new SetupError(`There is no tenant ${quote(slug)}. Check --tenant.`);
  return entry;
}
