import { type GraphQLResolveInfo, responsePathAsArray } from 'graphql';
import type { Caller } from '../access/Caller.js';
import type { Tenant } from '../tenants/Tenant.js';
import type { Context } from './Context.js';

type Path = GraphQLResolveInfo['path'];

function nameOf(path: Path): string {
  return responsePathAsArray(path).join('.');
}

/** Makes everything under `path` read from another tenant's books, with the rights of `viewer`. */
export function visit(context: Context, path: Path, tenant: Tenant, viewer: Caller): Context {
  const visitor = { ...context, tenant, scope: context.scope.visit(tenant), caller: viewer, viewer };
  context.visits.set(nameOf(path), visitor);
  return visitor;
}

/** The context that holds at a place in the answer. */
export function contextAt(context: Context, path: Path | undefined): Context {
  if (context.visits.size === 0) return context;
  for (let place = path; place; place = place.prev) {
    const visitor = context.visits.get(nameOf(place));
    if (visitor) return visitor;
  }
  return context;
}
