import mongoose from 'mongoose';
import { Unit } from '../transactions/Unit.js';
import { type Call, refusedIn, wrapMethod } from './wrapMethod.js';

interface Document {
  readonly constructor: { readonly modelName?: string };
}

/** The attempt in which each document was made or loaded. */
const homes = new WeakMap<Document, Unit>();
/** Saved in an attempt that was rolled back, after which Mongoose takes their changes for stored. */
const spoiled = new WeakSet<Document>();

/** A document outlives an attempt. One from outside would keep its changes, and a debit of 10 would become 20. */
export function guardDocuments(): void {
  const { prototype } = mongoose.Model as unknown as { prototype: object };

  // Every document's constructor calls it.
  wrapMethod(prototype, '$__buildDoc', (document: Document, call, args) => {
    const unit = Unit.current();
    if (unit) homes.set(document, unit);
    return call(...args);
  });

  for (const name of ['save', '$save'])
    wrapMethod(prototype, name, (document: Document, call, args) => saving([document], call, args));
  wrapMethod(mongoose.Model, 'bulkSave', (_, call, args) => saving(args[0] as Document[], call, args));

  // These validate and run middleware before their first command, and must count as under way meanwhile.
  for (const name of ['create', 'insertMany'])
    wrapMethod(mongoose.Model, name, (_, call, args) => saving([], call, args));
  for (const { prototype: query } of [mongoose.Query, mongoose.Aggregate])
    wrapMethod(query, 'exec', (_, call, args) => saving([], call, args));
}

function saving(documents: readonly Document[], call: Call, args: unknown[]): unknown {
  const unit = Unit.current();
  if (!unit) return call(...args);

  for (const document of documents.filter((each) => homes.get(each) !== unit)) {
    const fault = spoiled.has(document)
      ? 'was saved in a transaction that was rolled back. Load it again'
      : unit.limits.attempts !== 1 &&
        'was made or loaded outside the transaction, so a retry would change it twice. Do that inside';
    if (fault) return Promise.reject(refusedIn(unit, `This ${document.constructor.modelName ?? 'document'} ${fault}.`));
  }
  if (documents.length > 0 && unit.limits.attempts === 1) {
    unit.hooks.rollback.unshift(() => documents.forEach((document) => spoiled.add(document)));
  }
  return unit.whileUnderWay(async () => await call(...args));
}
