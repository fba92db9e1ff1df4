import type { z } from 'zod';
import { parseInput } from '../input/parseInput.js';
import { canonicalJson, fingerprintOf } from '../transactions/fingerprint.js';
import type { Job } from '../transactions/Job.js';
import { type Records, type Replayable, withKey } from '../transactions/withKey.js';
import type { Books } from './Books.js';

interface Definition<Given, Input, Result> {
  /** Stored with each key, so it never changes. */
  readonly name: string;
  readonly input: z.ZodType<Input, Given>;
  /** For an input that is the work of many transfers. 1 by default. */
  weigh?(input: Input): number;
  load(books: Books, input: Input): Promise<unknown>;
  decide(books: Books, input: Input): Result;
}

/** Turns a caller's input into a job, or throws its refusals if its form is wrong. */
export type Operation<Given, Result> = (input: Given) => Job<Books, Result>;

export function defineOperation<Given, Input extends object & { readonly key?: string }, Result extends Records>(
  definition: Definition<Given, Input, Result>,
): Operation<Given, Replayable<Result>> {
  return (given) => {
    const input = parseInput(definition.input, given);
    const canonicalInput = canonicalJson(input);
    const job: Job<Books, Result> = {
      weight: definition.weigh?.(input) ?? 1,
      bytes: Buffer.byteLength(canonicalInput),
      load: (books) => definition.load(books, input),
      decide: (books) => definition.decide(books, input),
    };
    if (input.key === undefined) return { ...job, decide: (books) => ({ ...job.decide(books), replayed: false }) };
    return withKey(job, { key: input.key, operation: definition.name, fingerprint: fingerprintOf(canonicalInput) });
  };
}
