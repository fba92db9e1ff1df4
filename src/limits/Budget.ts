import {
  defaultFieldResolver,
  getNamedType,
  getNullableType,
  type GraphQLField,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isCompositeType,
  isIntrospectionType,
  isListType,
  isObjectType,
  type OperationDefinitionNode,
  OperationTypeNode,
} from 'graphql';
import { CHARACTERS_PER_VALUE, type Cost, costOf, isPage, type ValidRequest } from './costOf.js';
import { PastLimit } from './PastLimit.js';

export const MAX_COST = 500_000;
const REMEDY = 'Ask for smaller pages with `first`, or for fewer fields.';

/** The fields whose text can be far longer than a name. */
const LONG_FIELDS = new Set(['metadata', 'description', 'bio']);

const fixedCosts = new WeakMap<OperationDefinitionNode, Cost>();

/** How much one answer may hold. Pages are charged before it runs, and other lists and long text as they turn up. */
export class Budget {
  #spent: number;

  constructor(readonly cost: Cost) {
    this.#spent = cost.total;
  }

  static for(request: ValidRequest): Budget {
    const cost = fixedCosts.get(request.operation) ?? costOf(request);
    if (cost.isFixed) fixedCosts.set(request.operation, cost);
    if (cost.total <= MAX_COST) return new Budget(cost);
    throw new PastLimit(
      `The answer could hold ${cost.total} values, since nested pages multiply, and the limit is ${MAX_COST}.`,
      REMEDY,
    );
  }

  /** For the next answer to the same request: another attempt, or another event. */
  renewed(): Budget {
    return new Budget(this.cost);
  }

  charge<Value>(value: Value, { fieldNodes, operation, returnType }: GraphQLResolveInfo): Value {
    if (!value) return value;
    if (Array.isArray(value) && isListType(getNullableType(returnType))) {
      for (const node of fieldNodes) this.#spent += Math.max(0, value.length - 1) * (this.cost.ofItem.get(node) ?? 0);
    } else {
      this.#spent += Math.floor(
        (typeof value === 'string' ? value : JSON.stringify(value)).length / CHARACTERS_PER_VALUE,
      );
    }
    if (this.#spent <= MAX_COST) return value;
    const caution =
      operation.operation === OperationTypeNode.MUTATION ? ' The mutation itself may be stored: keep its key.' : '';
    throw new PastLimit(`The answer would hold over ${MAX_COST} values.`, REMEDY + caution);
  }
}

/** Makes the fields whose size only the data can tell charge the context's budget, where it has one. */
export function chargeBudgets(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type) || isPage(type)) continue;
    for (const field of Object.values<GraphQLField<unknown, { budget?: Budget }>>(type.getFields())) {
      const isList = isListType(getNullableType(field.type)) && isCompositeType(getNamedType(field.type));
      // A refusal must always reach its caller.
      if (field.name === 'errors' || !(isList || LONG_FIELDS.has(field.name))) continue;
      const { resolve = defaultFieldResolver } = field;
      field.resolve = (parent, args, context, info) => {
        const [result, { budget }] = [resolve(parent, args, context, info), context];
        if (!budget) return result;
        return result instanceof Promise
          ? result.then((value) => budget.charge<unknown>(value, info))
          : budget.charge(result, info);
      };
    }
  }
}
