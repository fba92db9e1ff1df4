import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { reasonOf } from '../errors/messages.js';
import { present } from '../errors/present.js';
import { SetupError } from '../errors/SetupError.js';
import { slug } from '../input/text.js';
import { providerSettings, type ProviderSettings } from '../providers/providersFor.js';
import { MAIN_CLUSTER } from '../tenants/Clusters.js';

const configForm = z.strictObject({
  clusters: z
    .record(
      slug.refine((name) => name !== MAIN_CLUSTER, 'is the name of --mongo-uri'),
      z.string(),
    )
    .default({}),
  tenants: z.record(slug, providerSettings).default({}),
});

export interface Config {
  readonly clusters: ReadonlyMap<string, string>;
  readonly tenants: ReadonlyMap<string, ProviderSettings>;
}

export function readConfig(path: string | undefined): Config {
  const parsed = configForm.safeParse(path ? readJson(path) : {});
  if (!parsed.success) {
    const { path: place, message } = present(parsed.error.issues[0], 'an issue');
    throw new SetupError(
      `${path ?? ''} is wrong at ${place.join('.') || 'its top'} (${message}). See docs/tenants.md.`,
    );
  }
  const { clusters, tenants } = parsed.data;
  return { clusters: new Map(Object.entries(clusters)), tenants: new Map(Object.entries(tenants)) };
}

function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8').trim());
  } catch (error) {
    // The parser's own message would quote the file, and that holds secrets.
    const reason = error instanceof SyntaxError ? 'it is not JSON' : reasonOf(error);
    throw new SetupError(`Cannot read ${path} (${reason}). Check --config.`);
  }
}
