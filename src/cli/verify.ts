import type { Command } from 'commander';
import { verifyBooks } from '../audit/verifyBooks.js';
import { reasonOf } from '../errors/messages.js';
import { DEFAULT_TENANT } from '../tenants/Directory.js';
import type { Tenants } from '../tenants/Tenants.js';
import { commandWith, type DatabaseOptions, databaseOptions, option } from './options.js';
import { entryNamed, withTenants } from './withTenants.js';

interface VerifyOptions extends DatabaseOptions {
  readonly tenant?: string;
}

export function verifyCommand(): Command {
  return commandWith('verify', [...databaseOptions, option('--tenant <slug>', 'check only this one, and not all')])
    .description('check that the books add up and that their chains are whole')
    .action((options: VerifyOptions) => withTenants(options, (tenants) => verify(tenants, options.tenant)));
}

async function verify(tenants: Tenants, only: string | undefined): Promise<void> {
  const entries = only === undefined ? tenants.directory.entries() : [await entryNamed(tenants, only)];
  let problemCount = 0;
  const unchecked: string[] = [];

  for await (const entry of entries) {
    if (entry.slug !== DEFAULT_TENANT) console.log(`Tenant ${entry.slug}:`);
    try {
      const { models } = await tenants.open(entry);
      const audit = await verifyBooks(models, ({ record, fault }) => console.log(`${record}: ${fault}.`));
      const counts = Object.entries(audit.checked).map(([kind, count]) => `${kind} ${count}`);
      console.log(`Checked: ${counts.join(', ')}.`);
      problemCount += audit.problemCount;
    } catch (error) {
      console.log(`Not checked: ${reasonOf((error as Error).cause ?? error)}`);
      unchecked.push(entry.slug);
    }
    tenants.letGo(0);
  }

  if (problemCount > 0) console.log(`The books are broken. Problems found: ${problemCount}.`);
  if (unchecked.length > 0) console.log(`These tenants could not be checked: ${unchecked.join(', ')}.`);
  if (problemCount + unchecked.length > 0) process.exitCode = 1;
  else console.log('The books are whole.');
}
