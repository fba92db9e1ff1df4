import type { Operation } from '../books/defineOperation.js';
import { type RefusalData, refusalsIn } from '../errors/Refusal.js';
import type { Context } from './Context.js';

type Payload<Result> = Partial<Result> & { readonly replayed: boolean; readonly errors: readonly RefusalData[] };

/** The resolver of a mutation: run one operation, and put its result or its refusals in the payload. */
export function mutation<Given, Result extends object>(
  operation: Operation<Given, Result>,
): (parent: unknown, args: { readonly input: unknown }, context: Context) => Promise<Payload<Result>> {
  return async (_parent, { input }, { scope }) => {
    try {
      // The operation checks its own input, whatever the schema has let through.
      return { replayed: false, ...(await scope.run(operation(input as Given))), errors: [] };
    } catch (error) {
      const errors = refusalsIn(error).map((refusal) => refusal.toJSON());
      if (errors.length === 0) throw error;
      return { ...({} as Partial<Result>), replayed: false, errors };
    }
  };
}
