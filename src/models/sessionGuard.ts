import { AsyncLocalStorage } from 'node:async_hooks';
import { type ClientSession, type InsertManyOptions, Model, type Schema } from 'mongoose';

const openSession = new AsyncLocalStorage<ClientSession | undefined>();

/** Runs `work` so that every model it uses must be given `session`. */
export function requiringSession<Result>(session: ClientSession, work: () => Result): Result {
  return openSession.run(session, work);
}

export function currentSession(): ClientSession | undefined {
  return openSession.getStore();
}

/** For work that a transaction sets off, and that is no part of it. */
export function outsideTransaction<Result>(work: () => Result): Result {
  return openSession.getStore() ? openSession.run(undefined, work) : work();
}

function checkSession(given: ClientSession | null | undefined, model: string): void {
  const expected = openSession.getStore();
  if (expected && given !== expected) {
    throw new Error(`The model "${model}" was used inside a transaction without its session. Pass { session }.`);
  }
}

/** A Mongoose plugin. Without it, a call that forgets the session would quietly run outside the transaction. */
export function sessionGuard(schema: Schema): void {
  schema.pre(
    /^(find|update|replace|delete|count|distinct|estimated)/,
    { query: true, document: false },
    function (this: ReturnType<typeof Model.find>) {
      checkSession(this.getOptions().session, this.model.modelName);
    },
  );
  schema.pre('aggregate', function () {
    checkSession(this.options.session, this.model().modelName);
  });
  schema.pre('save', function () {
    checkSession(this.$session(), this.collection.name);
  });
  schema.pre('bulkWrite', function (_writes, options) {
    checkSession(options?.session, this.modelName);
  });
  // Mongoose shows no options to insertMany's middleware, so the method itself is wrapped.
  schema.static('insertMany', async function (this: Model<unknown>, records: unknown[], options?: InsertManyOptions) {
    checkSession(options?.session, this.modelName);
    return (await Reflect.apply(Model.insertMany.bind(this), this, [records, options])) as unknown;
  });
}
