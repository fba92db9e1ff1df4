import type { Model } from 'mongoose';
import type { Stored } from '../models/defineCollection.js';
import type { Key } from '../models/key.js';
import { WrongGuess } from './Guesses.js';
import type { HeldRecords } from './HeldRecords.js';
import { Rounds } from './Rounds.js';
import type { SessionQueue } from './SessionQueue.js';
import { type NameField, Table, type TableContext } from './Table.js';

export type Outcome<Result> =
  { readonly ok: true; readonly result: Result } | { readonly ok: false; readonly error: unknown };

/** What one run of load, decide and write knows: a table for each collection. It is never used for a second run. */
export abstract class Workspace<Models extends { readonly keys: Model<Key> } = { readonly keys: Model<Key> }> {
  /** One time for the whole run, so that deciding needs no clock. */
  readonly now = new Date();
  readonly keys: Table<Key>;
  readonly #context: TableContext;
  readonly #tables: Pick<Table<Stored>, 'isUntouched' | 'write'>[] = [];
  #hasUndone = false;

  constructor(
    session: SessionQueue,
    protected readonly models: Models,
  ) {
    this.#context = { session, rounds: new Rounds(), undoLog: [] };
    this.keys = new Table(this.#context, models.keys);
  }

  /** The table that holds the record with this id, for replays. */
  abstract tableOf(id: string): Pick<Table<Stored>, 'loadById' | 'getById'>;

  /** The table whose records a lane may remember, if there is one. */
  protected get busiestTable():
    Pick<Table<Stored>, 'guessWith' | 'hasGuessed' | 'hasUnprovableGuess' | 'updated'> | undefined {
    return undefined;
  }

  /** Before the load. See Guesses. */
  guessFrom(remembered: ReadonlyMap<string, Stored>): void {
    this.keys.guessWith(() => 'absent');
    this.busiestTable?.guessWith((name) => remembered.get(name));
  }

  /** Before the decisions. One that would change a held record then throws RecordHeld, and the others go on. */
  avoid(held: HeldRecords): void {
    this.#context.held = held;
  }

  /** After the commit. */
  worthRemembering(): Iterable<[string, Stored]> {
    return this.busiestTable?.updated() ?? [];
  }

  /** Runs a decision. If it throws, every change that it made is undone. Calls may nest. */
  attempt<Result>(decide: () => Result): Outcome<Result> {
    const mark = this.#context.undoLog.length;
    try {
      return { ok: true, result: decide() };
    } catch (error) {
      this.#undoTo(mark);
      return { ok: false, error };
    }
  }

  /** Runs a decision to see what comes of it, and undoes it either way. */
  rehearse<Result>(decide: () => Result): Result {
    const mark = this.#context.undoLog.length;
    try {
      return decide();
    } finally {
      this.#undoTo(mark);
    }
  }

  async write(): Promise<void> {
    for (const table of [this.keys, this.busiestTable]) {
      // A decision that was undone, such as a refusal, has left no write that could prove what it rested on.
      if (table?.hasGuessed && (this.#hasUndone || table.hasUnprovableGuess))
        throw new WrongGuess('A guess cannot be proved.');
    }
    for (const table of [...this.#tables, this.keys]) if (!table.isUntouched) await table.write();
  }

  /** For a decision that holds only until a time. If the work is not done by then, it runs again. */
  mustCommitBefore(time: Date): void {
    this.#context.session.expireAt(time);
  }

  protected onUndo(undo: () => void): void {
    this.#context.undoLog.push(undo);
  }

  protected get rounds(): Rounds {
    return this.#context.rounds;
  }

  /** Tables are written in the order in which they are made. */
  protected table<Record extends Stored>(model: Model<Record>, nameField?: NameField<Record>): Table<Record> {
    const table = new Table(this.#context, model, nameField);
    this.#tables.push(table);
    return table;
  }

  #undoTo(mark: number): void {
    this.#hasUndone = true;
    for (const undo of this.#context.undoLog.splice(mark).reverse()) undo();
  }
}
