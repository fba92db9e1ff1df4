import type { Schema } from 'mongoose';
import { anonymous, root } from '../access/Caller.js';
import { SetupError } from '../errors/SetupError.js';
import { emitAppEvent } from '../events/emitAppEvent.js';
import { runAppSaga } from './appSagas.js';
import { outwardly, outwardlyNow } from './errors.js';
import { eventsAt } from './eventsAt.js';
import { lendSession } from './joinAppModels.js';
import { operationsAt, runGraphql } from './operations.js';
import { runOnce } from './runOnce.js';
import { requireUnit, type Standpoint, tenantAt, withContext } from './Standpoint.js';
import { beginManually, inTransaction, type Manual } from './transactions.js';
import type { Books, Transaction } from './types.js';

/** The public handle for a standpoint. */
export function booksAt(standpoint: Standpoint): Books {
  const { engine, slug } = standpoint;
  const transaction: Books['transaction'] = (work, options) =>
    inTransaction(standpoint, (inner) => work(booksAt(inner)), options);

  function addHook(when: 'commit' | 'rollback', hook: () => unknown): void {
    outwardlyNow(() => requireUnit(standpoint, 'A hook').hooks[when].push(hook));
  }

  return {
    ...operationsAt(standpoint),
    slug,
    inTenant: (other) => {
      // A key or token is looked up anew there. A request's caller was looked up here, and is nobody there.
      const isCarried = typeof standpoint.who === 'string' || standpoint.who === root || other === slug;
      return booksAt({ ...standpoint, slug: other, who: isCarried ? standpoint.who : anonymous });
    },
    as: (secret) => booksAt({ ...standpoint, who: typeof secret === 'string' ? secret : anonymous }),
    graphql: (source, variables) => runGraphql(standpoint, source, variables) as Promise<never>,
    events: (filter = {}) => eventsAt(standpoint, filter),

    transaction,
    begin: async (options) => handleOf(standpoint, await beginManually(standpoint, options)),
    sequence: (steps, options) =>
      transaction(async (books) => {
        const results: unknown[] = [];
        for (const next of steps) results.push(await next(books));
        return results as never;
      }, options),
    afterCommit: (hook) => addHook('commit', hook),
    afterRollback: (hook) => addHook('rollback', hook),
    withSession: (call) => outwardly(() => lendSession(requireUnit(standpoint, 'withSession'), call)),

    once: (use, work) =>
      inTransaction(standpoint, (inner) => runOnce(inner, use, () => work(booksAt(inner)))) as Promise<never>,
    emit: (event) => withContext(standpoint, ({ scope }) => scope.run(emitAppEvent(event))),
    model: (schema) =>
      outwardly(async () => {
        const name = engine.modelNames.get(schema as Schema);
        if (name === undefined) throw new SetupError("That schema is in no extension's `models`.");
        return (await tenantAt(standpoint)).connection.model(name) as never;
      }),
    runSaga: (name, run) => withContext(standpoint, (context) => runAppSaga(context, name, run)),
  };
}

function handleOf(outer: Standpoint, { unit, end, isEnded }: Manual): Transaction {
  const books = booksAt({ ...outer, unit });
  return {
    ...books,
    run: (work) => books.transaction(work),
    commit: () => end(true),
    rollback: () => end(false),
    [Symbol.asyncDispose]: () => (isEnded() ? Promise.resolve() : end(false)),
  };
}
