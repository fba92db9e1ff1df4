import { Command } from 'commander';
import { verifyBooks } from '../audit/verifyBooks.js';
import { bindModels } from '../models/bindModels.js';
import { requirePreparedDatabase } from '../models/prepareDatabase.js';
import { type DatabaseOptions, dataDirOption, mongoUriOption } from './options.js';
import { withDatabase } from './withDatabase.js';

export function verifyCommand(): Command {
  return new Command('verify')
    .description('check that the books add up and that their chains are whole')
    .addOption(mongoUriOption)
    .addOption(dataDirOption)
    .action(verify);
}

async function verify(options: DatabaseOptions): Promise<void> {
  const { checked, problemCount } = await withDatabase(options, async (connection) => {
    const models = bindModels(connection);
    await requirePreparedDatabase(models);
    return verifyBooks(models, ({ record, fault }) => console.log(`${record}: ${fault}.`));
  });
  const counts = Object.entries(checked).map(([kind, count]) => `${kind} ${count}`);
  console.log(`Checked: ${counts.join(', ')}.`);
  console.log(problemCount === 0 ? 'The books are whole.' : `The books are broken. Problems found: ${problemCount}.`);
  if (problemCount > 0) process.exitCode = 1;
}
