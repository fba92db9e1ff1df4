import { GraphQLError, type GraphQLResolveInfo } from 'graphql';
import type { Operation } from '../books/defineOperation.js';
import { type RefusalData, refusalsIn } from '../errors/Refusal.js';
import type { Context } from './Context.js';
import { wantsOneTransaction } from './directives.js';

type Payload<Result> = Partial<Result> & { readonly replayed: boolean; readonly errors: readonly RefusalData[] };

type Resolver<Result> = (
  parent: unknown,
  args: { readonly input: unknown },
  context: Context,
  info: GraphQLResolveInfo,
) => Promise<Payload<Result>>;

/** The resolver of a mutation: run one operation, and put its result or its refusals in the payload. */
export function mutation<Given, Result extends object>(operation: Operation<Given, Result>): Resolver<Result> {
  return async (_parent, { input }, { scope }, info) => {
    // Where nothing opened the request's transaction, going on would store a dry run.
    if (wantsOneTransaction(info.operation) && !scope.isAtomic) {
      throw new GraphQLError('@atomic and @dryRun are not available here. Nothing was stored.', {
        extensions: { code: 'BAD_REQUEST' },
      });
    }
    try {
      // The operation checks its own input, whatever the schema has let through.
      return { replayed: false, ...(await scope.run(operation(input as Given))), errors: [] };
    } catch (error) {
      const errors = refusalsIn(error).map((refusal) => refusal.toJSON());
      if (errors.length === 0 || scope.isAtomic) throw error;
      return { ...({} as Partial<Result>), replayed: false, errors };
    }
  };
}
