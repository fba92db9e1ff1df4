import { z } from 'zod';
import { type Caller, requireRoot, root } from '../access/Caller.js';
import { permissions } from '../access/permissions.js';
import { quote } from '../errors/messages.js';
import { Refusal } from '../errors/Refusal.js';
import { SetupError } from '../errors/SetupError.js';
import { apiKeyCreate, apiKeyRevoke } from '../identity/apiKeys.js';
import { roleSet } from '../identity/roleSet.js';
import { optional } from '../input/optional.js';
import { parseInput } from '../input/parseInput.js';
import { code, key, name, slug } from '../input/text.js';
import { confidentialNameOf } from '../models/bindModels.js';
import { newId } from '../models/ids.js';
import { prepareDatabase } from '../models/prepareDatabase.js';
import type { TenantEntry } from '../models/tenantEntry.js';
import { type Job, step } from '../transactions/Job.js';
import { withKeyOf } from '../transactions/withKey.js';
import type { Cluster } from './Cluster.js';
import { MAIN_CLUSTER } from './Clusters.js';
import { DEFAULT_TENANT, type DirectoryPages } from './Directory.js';
import type { Tenants } from './Tenants.js';

const MAX_DATABASE_NAME_BYTES = 63;
const FIRST_ROLE = 'admin';

const tenantInput = z.strictObject({
  key: optional(key),
  slug,
  name: optional(name),
  cluster: optional(code, MAIN_CLUSTER),
});
type TenantInput = z.output<typeof tenantInput>;

export interface NewTenant {
  readonly tenant: TenantEntry;
  readonly apiKey?: string;
  readonly replayed: boolean;
}

/**
 * Collections cannot be made in a transaction, so this takes several steps. Until the last one the tenant is CREATING:
 * it takes no requests, and the same call may be sent again to finish it.
 */
export async function tenantCreate(
  given: z.input<typeof tenantInput>,
  tenants: Tenants,
  caller: Caller,
): Promise<NewTenant> {
  requireRoot(caller);
  const input = parseInput(tenantInput, given);
  const cluster = await clusterFor(input, tenants);

  const { tenant: entry } = await tenants.directory.change(withKeyOf('tenantCreate', input, caller, register(input)));
  if (entry.status !== 'CREATING') return { tenant: entry, replayed: true };

  await prepareDatabase(cluster.system);
  const { groupCommit } = await tenants.open(entry).catch((error: unknown) => {
    throw error instanceof SetupError ? new Refusal('INVALID_STATE', error.message, ['slug']) : error;
  });
  await groupCommit.run(roleSet({ name: FIRST_ROLE, permissions }, root));
  // A secret cannot be read back, so each attempt makes its own.
  const { apiKey, secret } = await groupCommit.run(apiKeyCreate({ name: 'First key', role: FIRST_ROLE }, root));

  const { tenant, isFirst } = await tenants.directory.change(activate(entry));
  if (isFirst) return { tenant, apiKey: secret, replayed: false };
  await groupCommit.run(apiKeyRevoke({ apiKey: apiKey._id }, root));
  if (input.key === undefined) throw alreadyExists(tenant);
  return { tenant, replayed: true };
}

async function clusterFor({ slug, cluster = MAIN_CLUSTER }: TenantInput, { clusters }: Tenants): Promise<Cluster> {
  if (!clusters.names.includes(cluster)) {
    const message = `There is no cluster ${quote(cluster)}. The configured ones are ${clusters.names.join(', ')}.`;
    throw new Refusal('NOT_FOUND', message, ['cluster']);
  }
  const longestName = confidentialNameOf(clusters.main.databaseNameOf(slug));
  if (Buffer.byteLength(longestName) > MAX_DATABASE_NAME_BYTES) {
    const message = `slug is too long: the database name ${quote(longestName)} has over ${MAX_DATABASE_NAME_BYTES} bytes.`;
    throw new Refusal('INVALID_INPUT', message, ['slug']);
  }
  return clusters.get(cluster);
}

function register({ slug, name, cluster = MAIN_CLUSTER }: TenantInput): Job<DirectoryPages, { tenant: TenantEntry }> {
  return step({
    load: (pages) => pages.tenants.load(slug),
    decide({ tenants, now }) {
      const earlier = tenants.find(slug);
      if (earlier?.status === 'CREATING' && earlier.cluster === cluster)
        return { tenant: tenants.update(earlier, { name }) };
      if (earlier || slug === DEFAULT_TENANT) throw alreadyExists({ slug });
      return {
        tenant: tenants.insert({ _id: newId('tenant', now), slug, name, cluster, status: 'CREATING', createdAt: now }),
      };
    },
  });
}

function activate({ slug }: TenantEntry): Job<DirectoryPages, { tenant: TenantEntry; isFirst: boolean }> {
  return step({
    load: (pages) => pages.tenants.load(slug),
    decide({ tenants }) {
      const tenant = tenants.get(slug);
      const isFirst = tenant.status === 'CREATING';
      return { tenant: isFirst ? tenants.update(tenant, { status: 'ACTIVE' }) : tenant, isFirst };
    },
  });
}

function alreadyExists({ slug }: Pick<TenantEntry, 'slug'>): Refusal {
  return new Refusal('ALREADY_EXISTS', `There is already a tenant ${quote(slug)}.`, ['slug']);
}
