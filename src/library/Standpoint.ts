import type { DocumentNode, GraphQLSchema } from 'graphql';
import type { Schema } from 'mongoose';
import type { Caller } from '../access/Caller.js';
import { quote } from '../errors/messages.js';
import { Misuse } from '../errors/Misuse.js';
import { SetupError } from '../errors/SetupError.js';
import { AtomicScope } from '../resolvers/AtomicScope.js';
import type { Context } from '../resolvers/Context.js';
import { createContext } from '../resolvers/createContext.js';
import type { Tenant } from '../tenants/Tenant.js';
import type { Tenants } from '../tenants/Tenants.js';
import { Unit } from '../transactions/Unit.js';
import { outwardly } from './errors.js';
import { requireNoMongooseTransaction, requireNotLent } from './joinAppModels.js';
import type { LibraryOperation } from './shapes.js';

/** What all the handles of one open Tillbook share. */
export interface Engine {
  readonly tenants: Tenants;
  readonly schema: GraphQLSchema;
  /** The typed operations, each with its query. */
  readonly operations: readonly (LibraryOperation & { readonly document: DocumentNode })[];
  /** The names of the extensions' models. */
  readonly modelNames: ReadonlyMap<Schema, string>;
  /** What closing waits for, and what it ends first: handles and subscriptions. */
  readonly underWay: Set<Promise<unknown>>;
  readonly endings: Set<() => Promise<unknown>>;
  isClosed: boolean;
}

/** Where a handle stands: in which tenant, for whom, and for a manual handle in which transaction. */
export interface Standpoint {
  readonly engine: Engine;
  readonly slug: string;
  /** A caller, or the secret that is looked up for each call. */
  readonly who: Caller | string;
  readonly unit?: Unit;
}

export function unitAt({ unit }: Standpoint): Unit | undefined {
  return unit ?? Unit.current();
}

export function requireUnit(standpoint: Standpoint, what: string): Unit {
  const unit = unitAt(standpoint);
  if (!unit) throw new Misuse(`${what} needs an open transaction.`);
  unit.requireOpen();
  return unit;
}

export function requireNotClosed({ isClosed }: Pick<Engine, 'isClosed'>): void {
  if (isClosed) throw new SetupError('This Tillbook is closed.');
}

export async function tenantAt(standpoint: Standpoint): Promise<Tenant> {
  // A transaction that is open may still finish.
  if (!unitAt(standpoint)) requireNotClosed(standpoint.engine);
  return standpoint.engine.tenants.admit(standpoint.slug);
}

/** For work that begins outside any transaction of ours. */
export async function asOwnWork<Result>({ underWay }: Engine, work: () => Promise<Result>): Promise<Result> {
  requireNoMongooseTransaction();
  const working = work();
  underWay.add(working);
  return working.finally(() => underWay.delete(working));
}

export async function drain(engine: Engine): Promise<void> {
  engine.isClosed = true;
  await Promise.allSettled([...engine.endings].map((end) => end()));
  while (engine.underWay.size > 0) await Promise.allSettled(engine.underWay);
}

export async function callerAt({ who }: Standpoint, tenant: Tenant): Promise<Caller> {
  return typeof who === 'string' ? tenant.credentials.callerWith(who) : who;
}

/** Runs one call as a request of its own would run, or else as a part of the open transaction. */
export function withContext<Result>(
  standpoint: Standpoint,
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  const unit = unitAt(standpoint);

  async function run(): Promise<Result> {
    if (unit) requireNotLent(unit);
    const tenant = await tenantAt(standpoint);
    if (unit && !unit.session.isOn(tenant.connection)) {
      throw new Misuse(`The tenant ${quote(tenant.slug)} is on another cluster or pool than the open transaction.`);
    }
    const request = createContext(standpoint.engine.tenants, tenant, await callerAt(standpoint, tenant));
    const scope = unit ? new AtomicScope(tenant, unit) : request.scope;
    return work({ ...request, scope, throwsRefusals: true }).finally(() => scope.close());
  }

  return outwardly(() => (unit ? unit.include(run) : asOwnWork(standpoint.engine, run)));
}
