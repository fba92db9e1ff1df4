import { type Command, Option } from 'commander';
import { verifyBooks } from '../audit/verifyBooks.js';
import { Deployment } from '../backup/Deployment.js';
import { type Backup, inspectBackup, restoreBackup, type Target } from '../backup/restoreBackup.js';
import { takeBackup } from '../backup/takeBackup.js';
import { quote } from '../errors/messages.js';
import { refusalsIn } from '../errors/Refusal.js';
import { SetupError } from '../errors/SetupError.js';
import { commandWith, type DatabaseOptions, databaseOptions, option, tenantOption } from './options.js';
import { entryNamed, withConnection } from './withTenants.js';

export function backupCommand(): Command {
  return commandWith('backup', [...databaseOptions, tenantOption])
    .description('copy a tenant to a file, as it is at one moment')
    .argument('<file>')
    .action((file: string, options: DatabaseOptions & { readonly tenant: string }) =>
      withDeployment(options, async (deployment) => {
        const entry = await entryNamed(deployment, options.tenant);
        const records = await takeBackup(await deployment.modelsOf(entry), entry, file);
        console.log(`Copied ${records} records of the tenant ${quote(entry.slug)} to ${file}.`);
      }),
    );
}

export function restoreCommand(): Command {
  return commandWith('restore', [
    ...databaseOptions,
    option('--tenant <slug>', "a new tenant, in place of the backup's own"),
    new Option('--cluster <name>', 'where a new tenant is to live'),
  ])
    .description('bring a backup back as a new tenant or into a new database, and verify it')
    .argument('<file>')
    .action(async (file: string, options: DatabaseOptions & Target) => {
      const backup = await inspectBackup(file);
      await withDeployment({ ...options, mayBeEmpty: true }, (deployment) => restore(deployment, backup, options));
    });
}

async function restore(deployment: Deployment, backup: Backup, target: Target): Promise<void> {
  const { records, takenAt } = backup;
  const { slug, models } = await restoreBackup(deployment, backup, target).catch((error: unknown) => {
    throw refusalsIn(error).length > 0 ? new SetupError((error as Error).message) : error;
  });
  console.log(`Restored ${records} records of ${takenAt.toISOString()} into the tenant ${quote(slug)}.`);
  const { problemCount } = await verifyBooks(models, ({ record, fault }) => console.log(`${record}: ${fault}.`));
  console.log(problemCount > 0 ? `The books are broken. Problems found: ${problemCount}.` : 'The books are whole.');
  if (problemCount > 0) process.exitCode = 1;
}

function withDeployment(
  options: Parameters<typeof withConnection>[0],
  work: (deployment: Deployment) => Promise<void>,
): Promise<void> {
  return withConnection(options, (connection, clusters, stops) => {
    const deployment = new Deployment(connection, clusters);
    stops.push(() => deployment.clusters.close());
    return work(deployment);
  });
}
