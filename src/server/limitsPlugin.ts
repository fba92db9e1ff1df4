import type { ApolloServerPlugin, GraphQLRequest, GraphQLRequestListener } from '@apollo/server';
import type { GraphQLFormattedError } from 'graphql';
import { Budget, MAX_COST } from '../limits/Budget.js';
import { Gate } from '../limits/Gate.js';
import { requireModestDocument } from '../limits/requireModestDocument.js';
import type { Context } from '../resolvers/Context.js';
import type { Tenant } from '../tenants/Tenant.js';
import { deadlineIn } from '../transactions/deadlines.js';
import { withHttpStatus } from './httpHead.js';

const MAX_REMEMBERED = 1000;
const MAX_REMEMBERED_LENGTH = 8192;
/** An answer up to this cost waits for no other. */
const SMALL_COST = 1000;
/** Two of the largest, and room beside them for ordinary ones. */
const COST_UNDER_WAY = 2.4 * MAX_COST;

/** Refuses documents and answers that are too large, and lets only so many large answers of a tenant be made at once. */
export function limitsPlugin(): ApolloServerPlugin<Context> {
  const modest = new Set<string>();
  const gates = new WeakMap<Tenant, Gate>();

  function check({ query }: GraphQLRequest): void {
    if (query === undefined || modest.has(query)) return;
    requireModestDocument(query);
    if (modest.size >= MAX_REMEMBERED) modest.clear();
    if (query.length <= MAX_REMEMBERED_LENGTH) modest.add(query);
  }

  function enterGate(tenant: Tenant, cost: number): Promise<() => void> {
    const gate = gates.get(tenant) ?? new Gate(COST_UNDER_WAY);
    gates.set(tenant, gate);
    return gate.enter(cost, deadlineIn(tenant.policy.deadlineMs));
  }

  function listenerFor(request: GraphQLRequest): GraphQLRequestListener<Context> {
    try {
      check(request);
    } catch (error) {
      // Apollo answers 500 to whatever is thrown before it has validated. So it gets a harmless document until then.
      Object.assign(request, { query: '{ __typename }', extensions: undefined });
      return { didResolveOperation: () => Promise.reject(withHttpStatus(error) as Error) };
    }

    let leaveGate: (() => void) | undefined;
    return {
      async didResolveOperation({ schema, document, operation, contextValue }) {
        if (!operation) return;
        try {
          const valid = { schema, document, operation, variables: request.variables };
          const { cost } = (contextValue.budget = Budget.for(valid, contextValue.caller));
          if (cost.total > SMALL_COST) leaveGate = await enterGate(contextValue.tenant, cost.total);
        } catch (error) {
          throw withHttpStatus(error);
        }
      },
      willSendResponse({ contextValue: { budget }, response: { body } }) {
        leaveGate?.();
        if (budget?.refusal && body.kind === 'single')
          body.singleResult.errors = withOnlyOne(budget.refusal, body.singleResult.errors);
        return Promise.resolve();
      },
    };
  }

  return { requestDidStart: ({ request }) => Promise.resolve(listenerFor(request)) };
}

function withOnlyOne(repeated: Error, errors: readonly GraphQLFormattedError[] = []): GraphQLFormattedError[] {
  const first = errors.find(({ message }) => message === repeated.message);
  return errors.filter((error) => error === first || error.message !== repeated.message);
}
