import mongoose, { type Connection, type mongo } from 'mongoose';
import { present } from '../errors/present.js';
import { Misuse, Unit } from '../transactions/Unit.js';
import { outward } from './errors.js';

// Mongoose's own ambient session misses raw collections, lets parallel calls overtake each other, and goes on outside
// the transaction after an abort. Every model's calls pass through one class, so the session is added there. Outside a
// transaction of Tillbook's, these wrappers only pass a call on.

type Method<This> = (this: This, ...args: unknown[]) => unknown;
type Collection = { readonly conn: Connection; readonly name: string };
type Document = { $isNew: boolean; readonly constructor: { readonly modelName?: string } };

/** Where each method takes its options. */
const commands = {
  ...{ insertOne: 1, insertMany: 1, bulkWrite: 1, deleteOne: 1, deleteMany: 1, findOneAndDelete: 1 },
  ...{ updateOne: 2, updateMany: 2, replaceOne: 2, findOneAndUpdate: 2, findOneAndReplace: 2 },
  ...{ findOne: 1, countDocuments: 1, distinct: 2 },
};
const cursorCommands = { find: 1, aggregate: 1 };
/** `toArray` and iteration read through these. */
const cursorReads = ['next', 'tryNext', 'hasNext'];

const homes = new WeakMap<Document, Unit>();
let isInstalled = false;

/** From now on, the app's models join the transaction in which they are used. */
export function joinAppModels(): void {
  if (isInstalled) return;
  isInstalled = true;

  for (const [name, place] of Object.entries(commands)) {
    joining(name, place, (unit, call) => unit.session.use(async () => await call()));
  }
  for (const [name, place] of Object.entries(cursorCommands)) {
    joining(name, place, (unit, call) => queued(call() as mongo.AbstractCursor, unit));
  }
  refuseStaleDocuments();
}

function wrap<This>(
  owner: object,
  name: string,
  wrapper: (self: This, call: (...args: unknown[]) => unknown, args: unknown[]) => unknown,
): void {
  const methods = owner as Record<string, Method<This>>;
  const original = present(methods[name], `Mongoose's ${name}`);
  methods[name] = function (...args) {
    return wrapper(this, (...given) => original.apply(this, given), args);
  };
}

function joining(name: string, place: number, run: (unit: Unit, call: () => unknown) => unknown): void {
  wrap<Collection>(mongoose.Collection.prototype as object, name, (collection, call, args) => {
    const unit = Unit.current();
    const options = args[place] as { readonly session?: unknown } | undefined;
    if (!unit || options?.session) return call(...args);

    try {
      unit.requireOpen();
      if (!unit.session.isOn(collection.conn)) {
        throw new Misuse(
          `The collection "${collection.name}" is on another connection than the open transaction. Give openTillbook ` +
            "that connection, or use the propagation 'not-supported'.",
        );
      }
    } catch (error) {
      throw outward(error);
    }
    return run(unit, () =>
      call(...Object.assign([...args], { [place]: { ...options, session: unit.session.unqueued } })),
    );
  });
}

/** A cursor sends nothing until it is read. */
function queued(cursor: mongo.AbstractCursor, unit: Unit): mongo.AbstractCursor {
  for (const name of cursorReads) wrap(cursor, name, (_, call) => unit.session.use(async () => await call()));
  return cursor;
}

/** A document from outside keeps its changes from one attempt to the next, and a debit of 10 would become 20. */
function refuseStaleDocuments(): void {
  const { prototype } = mongoose.Model as unknown as { prototype: object };

  wrap<Document>(prototype, '$init', (document, call, args) => {
    const unit = Unit.current();
    if (unit) homes.set(document, unit);
    return call(...args);
  });

  for (const name of ['save', '$save']) {
    wrap<Document>(prototype, name, (document, call, args) => {
      const unit = Unit.current();
      if (!unit || homes.get(document) === unit) return call(...args);
      if (document.$isNew) {
        homes.set(document, unit);
        unit.hooks.rollback.push(() => (document.$isNew = true));
      } else if (unit.limits.attempts !== 1) {
        const message = `This ${document.constructor.modelName ?? 'document'} was loaded outside the transaction, so a retry would change it twice. Load it inside.`;
        return Promise.reject(outward(new Misuse(message)) as Error);
      }
      return call(...args);
    });
  }
}
