import {
  type ApolloServerPlugin,
  type GraphQLRequestContextResponseForOperation,
  type GraphQLResponse,
  HeaderMap,
} from '@apollo/server';
import { type ExecutionResult, getVariableValues, locatedError } from 'graphql';
import type { Context } from '../resolvers/Context.js';
import { isDryRun, wantsOneTransaction } from '../resolvers/directives.js';
import { executeAtomically } from '../resolvers/executeAtomically.js';
import { prepareAtomic } from '../resolvers/prepareAtomic.js';
import type { ErrorFormatter } from './errorFormatter.js';

/** Takes over requests under @atomic and @dryRun. Apollo has no hook around execution, so this answers in its place. */
export function atomicPlugin(formatError: ErrorFormatter): ApolloServerPlugin<Context> {
  async function responseForOperation(
    request: GraphQLRequestContextResponseForOperation<Context>,
  ): Promise<GraphQLResponse | null> {
    const { schema, document, operation, contextValue } = request;
    const { operationName, variables = {} } = request.request;
    // Apollo calls this hook with no operation when it could not choose one.
    if (!(operation as unknown) || !wantsOneTransaction(operation)) return null;
    const { coerced } = getVariableValues(schema, operation.variableDefinitions ?? [], variables, { maxErrors: 1 });
    // Apollo has the right answer for bad variables, and runs no field with them.
    if (!coerced) return null;

    const args = { schema, document, operationName, variableValues: variables };
    const { data, errors } = await prepareAtomic({ schema, document, operation, variables: coerced }, contextValue)
      .then(() => executeAtomically(args, contextValue, isDryRun(operation)))
      .catch((error: unknown): ExecutionResult => ({ data: null, errors: [locatedError(error, operation, [])] }));
    // An answer from this hook does not pass through Apollo's formatError.
    const singleResult = { data, errors: errors?.map((error) => formatError(error.toJSON(), error)) };
    return { http: { headers: new HeaderMap() }, body: { kind: 'single', singleResult } };
  }
  return { requestDidStart: () => Promise.resolve({ responseForOperation }) };
}
