import {
  type GraphQLError,
  type GraphQLResolveInfo,
  locatedError,
  type OperationDefinitionNode,
  OperationTypeNode,
  responsePathAsArray,
} from 'graphql';
import type { Caller } from '../access/Caller.js';
import { CHARACTERS_PER_VALUE, type Cost, costOf, type ValidRequest } from './costOf.js';
import { PastLimit } from './PastLimit.js';

export const MAX_COST = 500_000;
const MAX_COST_WITHOUT_KEY = 100_000;
/** Besides its fields. Lists that lead back to themselves would otherwise be cheap until they are very many. */
const COST_OF_ITEM = 4;
const REMEDY = 'Ask for smaller pages with `first`, or for fewer fields.';

const fixedCosts = new WeakMap<OperationDefinitionNode, Cost>();

/** How much one answer may hold. Pages are charged before it runs, and other lists and long text as they turn up. */
export class Budget {
  /** Every field that is cut off gets this same error, since making thousands would take longer than the answer. */
  refusal?: GraphQLError;
  readonly #limit: number;
  #spent: number;

  private constructor(
    readonly cost: Cost,
    limit: number,
  ) {
    this.#limit = limit;
    this.#spent = cost.total;
  }

  static for(request: ValidRequest, caller: Caller): Budget {
    const limit = caller.kind === 'key' ? MAX_COST : MAX_COST_WITHOUT_KEY;
    const cost = fixedCosts.get(request.operation) ?? costOf(request);
    if (cost.isFixed) fixedCosts.set(request.operation, cost);
    if (cost.total <= limit) return new Budget(cost, limit);
    const finding = `The answer could hold ${cost.total} values, since nested pages multiply, and the limit is ${limit}.`;
    throw new PastLimit(finding, REMEDY);
  }

  /** For the next answer to the same request: another attempt, or another event. */
  renewed(): Budget {
    return new Budget(this.cost, this.#limit);
  }

  chargeList(list: unknown, info: GraphQLResolveInfo): void {
    if (!Array.isArray(list) || list.length < 2) return;
    const ofItem = info.fieldNodes.reduce((sum, node) => sum + (this.cost.ofItem.get(node) ?? 0), COST_OF_ITEM);
    this.#charge((list.length - 1) * ofItem, info);
  }

  chargeText(value: unknown, info: GraphQLResolveInfo): void {
    if (!value) return;
    const { length } = typeof value === 'string' ? value : JSON.stringify(value);
    this.#charge(Math.floor(length / CHARACTERS_PER_VALUE), info);
  }

  #charge(cost: number, { operation, fieldNodes, path }: GraphQLResolveInfo): void {
    this.#spent += cost;
    if (this.#spent <= this.#limit) return;
    const isMutation = operation.operation === OperationTypeNode.MUTATION;
    const remedy = isMutation ? `${REMEDY} The mutation itself may be stored: keep its key.` : REMEDY;
    throw (this.refusal ??= locatedError(
      new PastLimit(`The answer would hold over ${this.#limit} values.`, remedy),
      fieldNodes,
      responsePathAsArray(path),
    ));
  }
}
