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
    // These fail before any field runs, and Apollo has the right answers for them.
    if (!contextValue.isAuthenticated) return null;
    if (getVariableValues(schema, operation.variableDefinitions ?? [], variables).errors) return null;

    const args = { schema, document, operationName, variableValues: variables };
    const { data, errors } = await executeAtomically(args, contextValue, isDryRun(operation)).catch(
      (error: unknown): ExecutionResult => ({ data: null, errors: [locatedError(error, operation, [])] }),
    );
    // An answer from this hook does not pass through Apollo's formatError.
    const singleResult = { data, errors: errors?.map((error) => formatError(error.toJSON(), error)) };
    return { http: { headers: new HeaderMap() }, body: { kind: 'single', singleResult } };
  }
  return { requestDidStart: () => Promise.resolve({ responseForOperation }) };
}
