import { InvalidArgumentError, Option } from 'commander';

/** An option that can also be set by its variable: `--data-dir` by TILLBOOK_DATA_DIR. */
export function option(flags: string, description: string): Option {
  const created = new Option(flags, description);
  return created.env(`TILLBOOK_${created.name().toUpperCase().replaceAll('-', '_')}`);
}

/** Commander takes any value of a switch's variable for "on", "false" included. */
export function isSwitchedOn(
  value: boolean | undefined,
  source: string | undefined,
  variable: string | undefined,
): boolean {
  return value === true && (source !== 'env' || !/^(|0|false|no|off)$/i.test(variable ?? ''));
}

export function wholeNumberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export interface DatabaseOptions {
  readonly mongoUri?: string;
  readonly dataDir: string;
}

export const mongoUriOption = option(
  '--mongo-uri <uri>',
  'a replica set or sharded cluster, in place of the embedded one',
);
export const dataDirOption = option('--data-dir <folder>', 'where the embedded database keeps its data').default(
  '.tillbook',
);
