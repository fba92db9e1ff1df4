import {
  defaultFieldResolver,
  getNamedType,
  GraphQLError,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  isIntrospectionType,
  isLeafType,
  isObjectType,
} from 'graphql';
import { requirePermission, requireSignedIn, requireUser, root, type Caller as Viewer } from '../access/Caller.js';
import { readRules } from '../access/mayRead.js';
import { isPermission } from '../access/permissions.js';
import { present } from '../errors/present.js';
import { Forbidden } from '../errors/RequestError.js';
import { SetupError } from '../errors/SetupError.js';
import type { Stored } from '../models/defineCollection.js';
import { findNode } from '../reading/findNode.js';
import { accessRules, open, type Rule } from '../resolvers/accessRules.js';
import type { Context } from '../resolvers/Context.js';
import { createSchema } from '../resolvers/createSchema.js';
import { resolverOf } from '../resolvers/mutation.js';
import { inward } from './errors.js';
import type { Money } from './generated.js';
import { fieldsOf } from './shapes.js';
import type { AccessRule, Books, Caller, Extension, Resolver, ResolverContext } from './types.js';

type Field = ReturnType<typeof fieldsOf>[string];
type Resolve = GraphQLFieldResolver<unknown, Context>;
type BooksFor = (context: Context, who: Viewer) => Books;

/** Ours that an app's field may give as plain data. A record it gives by its id. */
const plainTypes = ['Money', 'PageInfo', 'UserError'];

/** The schema with the app's fields, each behind its access rule and with the library's context. */
export function extendSchema(extensions: readonly Extension[], booksFor: BooksFor): GraphQLSchema {
  const typeDefs = extensions.flatMap((extension) => extension.typeDefs ?? []);
  const resolvers = new Map<string, Resolver>(
    extensions.flatMap((extension) =>
      Object.entries(extension.resolvers ?? {}).flatMap(([type, fields]) =>
        Object.entries(fields).map(([field, resolver]) => [`${type}.${field}`, resolver] as const),
      ),
    ),
  );

  return createSchema(typeDefs, (schema) => {
    const rules: Record<string, Record<string, Rule>> = {};
    for (const type of Object.values(schema.getTypeMap())) {
      if (!isObjectType(type) || isIntrospectionType(type)) continue;
      for (const field of Object.values(fieldsOf(type)).filter(({ name }) => !accessRules[type.name]?.[name])) {
        const place = `${type.name}.${field.name}`;
        (rules[type.name] ??= {})[field.name] = ruleFor(extensions, type.name, field.name);
        (field as { resolve?: Resolve }).resolve = adapt(type.name, field, resolvers.get(place), booksFor);
        resolvers.delete(place);
      }
    }
    const [stray] = resolvers.keys();
    if (stray !== undefined)
      throw new SetupError(`There is a resolver for ${stray}, which is no field of an extension.`);
    return rules;
  });
}

function ruleFor(extensions: readonly Extension[], type: string, field: string): Rule {
  const given = extensions.map(({ access }) => access?.[type]);
  // A rule for a whole type must not reach into the fields that another extension has added to it.
  const declares = ({ resolvers }: Extension): boolean =>
    !Object.hasOwn(accessRules, type) || !!resolvers?.[type]?.[field];
  const rule: AccessRule | undefined =
    given.map((rules) => (typeof rules === 'object' ? rules[field] : undefined)).find(Boolean) ??
    given.find(
      (rules, index): rules is AccessRule =>
        !!rules && typeof rules !== 'object' && declares(present(extensions[index], 'an extension')),
    );

  if (rule === 'anyone') return open;
  if (rule === 'signedIn') return requireSignedIn;
  if (rule === 'users') return requireUser;
  if (typeof rule === 'string' && isPermission(rule)) return (viewer) => requirePermission(viewer, rule);
  if (typeof rule !== 'function')
    throw new SetupError(`${type}.${field} needs a valid rule in its extension's \`access\`.`);
  return (viewer) => {
    // Only a plain yes counts: a rule that was made async must not let everyone in.
    if ((rule(publicCaller(viewer)) as unknown) === true) return;
    requireSignedIn(viewer);
    throw new Forbidden(`You may not use ${type}.${field}.`);
  };
}

function publicCaller({ kind, user, permissions }: Viewer): Caller {
  return { isSignedIn: kind !== 'anonymous', user, has: (name) => isPermission(name) && permissions.has(name) };
}

function adapt(owner: string, field: Field, given: Resolver | undefined, booksFor: BooksFor): Resolve | undefined {
  const isRecord = (type: string): boolean => type === 'Node' || Object.hasOwn(readRules, type);
  const isRoot = owner === 'Query' || owner === 'Mutation';
  const type = getNamedType(field.type);
  if (Object.hasOwn(accessRules, owner) && !isRoot && !isRecord(owner)) {
    throw new SetupError(`An extension may add fields to Query, Mutation and types with an id, not to ${owner}.`);
  }
  if (
    !isLeafType(type) &&
    Object.hasOwn(accessRules, type.name) &&
    !isRecord(type.name) &&
    !plainTypes.includes(type.name)
  ) {
    throw new SetupError(
      `${owner}.${field.name} cannot be of the type ${type.name}. Give a record, or a type of your own.`,
    );
  }

  const call: Resolve = async (parent, args, context, info) => {
    const { viewer } = context;
    const appContext: ResolverContext = {
      caller: publicCaller(viewer),
      get books() {
        return booksFor(context, viewer);
      },
      get asRoot() {
        return booksFor(context, root);
      },
    };
    // Stored records are not public, so a field that is added to one gets its id.
    const source = isRecord(owner) ? { id: (parent as Stored)._id } : parent;
    const resolve = (): unknown => (given ?? defaultFieldResolver)(source, args, appContext, info);
    try {
      const result = await (owner === 'Mutation'
        ? context.scope.write(() => appContext.asRoot.transaction(resolve))
        : resolve());
      if (isRecord(type.name)) return mapItems(result, (item) => findNode(context.scope.reader, idOf(item)));
      return type.name === 'Money' ? mapItems(result, (item) => storedMoney(item as Money)) : result;
    } catch (error) {
      throw inward(error);
    }
  };

  if (owner === 'Mutation') return asMutation(call, 'errors' in fieldsOf(type));
  return given || isRecord(type.name) || type.name === 'Money' || isRecord(owner) ? call : undefined;
}

/** A refusal goes into the payload's `errors`, where it has those. */
function asMutation(call: Resolve, hasErrors: boolean): Resolve {
  return async (parent, args, context, info) => {
    const payload = await resolverOf(async () => ({ result: await call(parent, args, context, info) }))(
      parent,
      {},
      context,
      info,
    );
    const [refusal] = payload.errors;
    if (!hasErrors && refusal) throw new GraphQLError(refusal.message, { extensions: { code: refusal.code } });
    return hasErrors
      ? { replayed: false, errors: payload.errors, ...(payload.result as object | undefined) }
      : payload.result;
  };
}

function mapItems(result: unknown, change: (item: unknown) => unknown): unknown {
  if (result === null || result === undefined) return result;
  return Array.isArray(result) ? result.map((item) => mapItems(item, change)) : change(result);
}

function idOf(item: unknown): string {
  return typeof item === 'string' ? item : (item as { id: string }).id;
}

function storedMoney({ amount, minorUnits, currency }: Money): object {
  return { minorUnits: BigInt(minorUnits), currency, decimals: amount.split('.')[1]?.length ?? 0 };
}
