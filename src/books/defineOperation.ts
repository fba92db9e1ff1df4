import type { z } from 'zod';
import { type Caller, confinedUser, requirePermission, requireUser } from '../access/Caller.js';
import type { Permission } from '../access/permissions.js';
import { parseInput } from '../input/parseInput.js';
import { canonicalJson } from '../transactions/fingerprint.js';
import type { Job } from '../transactions/Job.js';
import { type Replayable, withKeyOf } from '../transactions/withKey.js';
import type { Books } from './Books.js';

/** Who an operation runs for. */
export interface Actor {
  readonly caller: Caller;
  /** The id of a user who lacks the operation's permission, and so may touch only what is their own. */
  readonly confinedTo?: string;
}

/** Lets a caller in, or throws. */
export type Access<Admitted> = (caller: Caller) => Admitted;

export function holdersOf(permission: Permission): Access<Actor> {
  return (caller) => {
    requirePermission(caller, permission);
    return { caller };
  };
}

export function usersAndHoldersOf(permission: Permission): Access<Actor> {
  return (caller) => ({ caller, confinedTo: confinedUser(caller, permission) });
}

export const usersOnly = requireUser;

interface Definition<Given, Input, Admitted, Result> {
  /** Stored with each key, so it never changes. */
  readonly name: string;
  readonly access: Access<Admitted>;
  readonly input: z.ZodType<Input, Given>;
  /** Throws Forbidden for an input that this caller may not send. It comes before a replay. */
  authorize?(input: NoInfer<Input>, actor: NoInfer<Admitted>): void;
  /** For an input that is the work of many transfers. 1 by default. */
  weigh?(input: NoInfer<Input>): number;
  load(books: Books, input: NoInfer<Input>, actor: NoInfer<Admitted>): Promise<unknown>;
  decide(books: Books, input: NoInfer<Input>, actor: NoInfer<Admitted>): Result;
}

/** Turns a caller's input into a job. It throws if the caller may not send it, or if its form is wrong. */
export type Operation<Given, Result> = (input: Given, caller: Caller) => Job<Books, Result>;

export function defineOperation<
  Given,
  Input extends object & { readonly key?: string },
  Admitted,
  Result extends object,
>(
  definition: Definition<Given, Input, Admitted, Result>,
): Operation<Given, Replayable<Result>> & {
  withInput(input: z.ZodType<Input, Given>): Operation<Given, Replayable<Result>>;
} {
  const operation: Operation<Given, Replayable<Result>> = (given, caller) => {
    const actor = definition.access(caller);
    const input = parseInput(definition.input, given);
    definition.authorize?.(input, actor);
    const canonicalInput = canonicalJson(input);
    const job: Job<Books, Result> = {
      weight: definition.weigh?.(input) ?? 1,
      bytes: Buffer.byteLength(canonicalInput),
      load: (books) => definition.load(books, input, actor),
      decide: (books) => definition.decide(books, input, actor),
    };
    return withKeyOf(definition.name, input, caller, job, canonicalInput);
  };
  return Object.assign(operation, {
    withInput: (input: z.ZodType<Input, Given>) => defineOperation({ ...definition, input }),
  });
}
