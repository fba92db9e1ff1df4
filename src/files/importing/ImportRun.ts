import { hash } from 'node:crypto';
import type { Books } from '../../books/Books.js';
import { refusalsIn } from '../../errors/Refusal.js';
import { scoped } from '../../models/key.js';
import type { Tenant } from '../../tenants/Tenant.js';
import { deadlineIn } from '../../transactions/deadlines.js';
import { canonicalJson } from '../../transactions/fingerprint.js';
import type { Job } from '../../transactions/Job.js';
import { runTransaction, type Work } from '../../transactions/runTransaction.js';
import type { SessionQueue } from '../../transactions/SessionQueue.js';
import { Problems } from '../Problems.js';
import type { Layout } from '../reading/Layout.js';
import type { Applied, Importer, Item, Needs } from './Importer.js';
import { Provisions } from './Provisions.js';
import { Rehearsal } from './Rehearsal.js';
import type { ImportOptions } from './runImport.js';
import { Summary } from './Summary.js';

const CHUNK_DEADLINE_MS = 60_000;

interface Task {
  readonly item: Item;
  readonly needs: Needs;
  readonly job: Job<Books, Applied>;
}

/** The two passes over one file's items: the check, and then the writes. */
export class ImportRun {
  readonly #provisions: Provisions;
  readonly expected = new Summary();
  /** The same for the same items in any order, however the file was saved. */
  #digest = 0n;
  #firstOverlap?: number;
  #hasNews = false;

  constructor(
    private readonly tenant: Tenant,
    private readonly importer: Importer,
    private readonly layout: Layout,
    private readonly options: ImportOptions,
    private readonly problems: Problems,
  ) {
    this.#provisions = new Provisions(options);
  }

  async *check(chunks: AsyncIterable<Item[]>): AsyncIterable<Item[]> {
    const rehearsal = new Rehearsal(this.#provisions);
    for await (const chunk of chunks) {
      this.options.signal.throwIfAborted();
      const tasks = this.#tasksOf(chunk);
      const books = await this.#inTransaction(async (session) => ({
        result: await this.#load(session, tasks),
        commit: false,
      }));

      rehearsal.resume(
        books,
        tasks.map(({ needs }) => needs),
      );
      for (const { item, needs, job } of tasks) {
        const applied = this.#reporting(item, () => rehearsal.decide(books, needs, job));
        if (applied) this.expected.add(item, applied);
        if (applied?.replayed && this.importer.identity === undefined && item.rows[0].key === undefined)
          this.#firstOverlap ??= item.lines[0];
        if (applied && (applied.differs ?? !applied.replayed)) this.#hasNews = true;
        const contents = canonicalJson([this.options.label ?? '', item.rows]);
        this.#digest = BigInt.asUintN(128, this.#digest + BigInt(`0x${hash('sha256', contents)}`));
      }
      rehearsal.remember(books, this.importer.noun);
      yield chunk;
    }
  }

  /** Without keys, only the caller knows whether a row that equals an imported one is that row, or a new payment. */
  async requireNoSilentOverlap(): Promise<void> {
    const { created, replayed } = this.expected;
    if (this.#firstOverlap === undefined || !this.#hasNews || this.options.skipsImported) return;
    if (await this.tenant.models.keys.exists({ _id: this.#markOfFile })) return;
    throw Problems.of({
      line: this.#firstOverlap,
      message:
        `An earlier import of another file made this payment, and ${replayed} of this file's ${replayed + created} in all. ` +
        'Give --skip-imported to pay only the others, or --label NAME to pay every row as new.',
    });
  }

  async apply(chunks: AsyncIterable<Item[]>): Promise<Summary> {
    const done = new Summary();
    const total = this.expected.count;
    this.options.onProgress(done, total);

    for await (const chunk of chunks) {
      this.options.signal.throwIfAborted();
      const tasks = this.#tasksOf(chunk);
      const results = await this.#inTransaction(async (session) => {
        const books = await this.#load(session, tasks);
        if (done.count === 0 && !(await books.keys.load(this.#markOfFile))) {
          books.keys.insert({ _id: this.#markOfFile, operation: 'import', fingerprint: '', result: {} });
        }
        const result = tasks.map(({ item, needs, job }) =>
          this.#reporting(item, () => ({
            item,
            outcome: this.#provisions.around(books, needs, () => job.decide(books)),
          })),
        );
        this.problems.throwIfAny();
        await books.write();
        return { result: result.filter((each) => each !== undefined), commit: true };
      });
      for (const { item, outcome } of results) done.add(item, outcome);
      this.options.onProgress(done, total);
    }
    return done;
  }

  /** Stored with the first chunk. It tells a file that is being finished from another that overlaps it. */
  get #markOfFile(): string {
    return scoped(this.#digest.toString(36), 'import');
  }

  #tasksOf(chunk: readonly Item[]): Task[] {
    const { importer } = this;
    return chunk.flatMap(
      (item) => this.#reporting(item, () => ({ item, job: importer.jobOf(item), needs: importer.needsOf(item) })) ?? [],
    );
  }

  #inTransaction<Result>(work: Work<Result>): Promise<Result> {
    return runTransaction(this.tenant, work, { deadline: deadlineIn(CHUNK_DEADLINE_MS) });
  }

  async #load(session: SessionQueue, tasks: readonly Task[]): Promise<Books> {
    const books = this.tenant.openBooks(session);
    await Promise.all(tasks.flatMap(({ needs, job }) => [job.load(books), this.#provisions.load(books, needs)]));
    return books;
  }

  /** A refusal becomes a problem, at the cell that it is about. */
  #reporting<Result>({ lines, rows }: Item, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (refusalsIn(error).length === 0) throw error;
      for (const { field: path, message } of refusalsIn(error)) {
        const [index, field] =
          path[0] === 'lines' ? [Number(path[1] ?? 0), path[2]] : [0, path[0] === 'payments' ? 'account' : path[0]];
        const column = field === undefined ? undefined : this.layout.columnOf(field);
        this.problems.add({ line: lines[index] ?? 0, column, value: rows[index]?.[field ?? ''], message });
      }
      return undefined;
    }
  }
}
