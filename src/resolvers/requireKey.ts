import { defaultFieldResolver, GraphQLError, type GraphQLSchema } from 'graphql';
import type { Context } from './Context.js';

/** Guards every root field, so that a new one cannot be forgotten. Introspection is not among them, and stays open. */
export function requireKey(schema: GraphQLSchema): void {
  const roots = [schema.getQueryType(), schema.getMutationType()];
  for (const field of roots.flatMap((root) => Object.values(root?.getFields() ?? {}))) {
    const { resolve = defaultFieldResolver } = field;
    field.resolve = (parent, args, context: Context, info) => {
      if (!context.isAuthenticated) throw unauthenticated();
      return resolve(parent, args, context, info);
    };
  }
}

function unauthenticated(): GraphQLError {
  return new GraphQLError('The key is missing or wrong. Send the header "Authorization: Bearer <key>".', {
    extensions: { code: 'UNAUTHENTICATED', http: { status: 401, headers: new Map([['www-authenticate', 'Bearer']]) } },
  });
}
