import type { ApolloServerPlugin, GraphQLRequest, GraphQLRequestListener } from '@apollo/server';
import type { GraphQLFormattedError } from 'graphql';
import { Budget, CROWDED, MAX_COST } from '../limits/Budget.js';
import { Gate } from '../limits/Gate.js';
import { dropCostlyLocations } from '../limits/locations.js';
import { Quota } from '../limits/Quota.js';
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
const GROWTH_UNDER_WAY = 4 * MAX_COST;

/** What a tenant's answers share: for the cost that is known before they run, and for what they add to it. */
interface Room {
  readonly gate: Gate;
  readonly growth: Quota;
}

/** Refuses documents and answers that are too large, and lets only so many large answers of a tenant be made at once. */
export function limitsPlugin(): ApolloServerPlugin<Context> {
  const modest = new Set<string>();
  const rooms = new WeakMap<Tenant, Room>();

  function check({ query }: GraphQLRequest): void {
    if (query === undefined || modest.has(query)) return;
    requireModestDocument(query);
    if (modest.size >= MAX_REMEMBERED) modest.clear();
    if (query.length <= MAX_REMEMBERED_LENGTH) modest.add(query);
  }

  function roomOf(tenant: Tenant): Room {
    const room = rooms.get(tenant) ?? { gate: new Gate(COST_UNDER_WAY, CROWDED), growth: new Quota(GROWTH_UNDER_WAY) };
    rooms.set(tenant, room);
    return room;
  }

  function listenerFor(request: GraphQLRequest): GraphQLRequestListener<Context> {
    try {
      check(request);
    } catch (error) {
      // Apollo answers 500 to whatever is thrown before it has validated. So it gets a harmless document until then.
      Object.assign(request, { query: '{ __typename }', extensions: undefined });
      return { didResolveOperation: () => Promise.reject(withHttpStatus(error) as Error) };
    }

    const returns: (() => void)[] = [];
    let hasEnded = false;
    // Another plugin may end the request while this one waits, and fields may still be running after an error.
    const keep = (giveBack: (() => void) | undefined): boolean => {
      if (hasEnded) giveBack?.();
      else if (giveBack) returns.push(giveBack);
      return giveBack !== undefined;
    };

    return {
      validationDidStart({ document }) {
        dropCostlyLocations(document);
        return Promise.resolve();
      },
      async didResolveOperation({ schema, document, operation, contextValue }) {
        if (!operation) return;
        const { tenant, caller } = contextValue;
        const { gate, growth } = roomOf(tenant);
        try {
          const valid = { schema, document, operation, variables: request.variables };
          const { cost } = (contextValue.budget = Budget.for(valid, caller, (more) => keep(growth.take(more))));
          if (cost.total > SMALL_COST) keep(await gate.enter(cost.total, deadlineIn(tenant.policy.deadlineMs)));
        } catch (error) {
          throw withHttpStatus(error);
        }
      },
      willSendResponse({ contextValue: { budget }, response: { body } }) {
        hasEnded = true;
        for (const giveBack of returns.splice(0)) giveBack();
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
