import type { ClientSession, Connection } from 'mongoose';
import { SessionQueue } from './SessionQueue.js';

/** Somewhere to read from: a snapshot, or an open transaction. */
export type SessionSource = Pick<SessionQueue, 'use'>;

/**
 * Reads that all see one majority-committed moment, taken at the first of them. It takes no locks, and lasts as long
 * as MongoDB keeps history: 300 seconds by default.
 */
export class Snapshot implements SessionSource {
  readonly #connection: Connection;
  #opened?: { readonly session: ClientSession; readonly queue: SessionQueue };
  #isClosed = false;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  use<Result>(call: (session: ClientSession) => PromiseLike<Result>): Promise<Result> {
    if (this.#isClosed) return Promise.reject(new Error('A snapshot was used after it was closed.'));
    if (!this.#opened) {
      const session = this.#connection.getClient().startSession({ snapshot: true });
      this.#opened = { session, queue: new SessionQueue(session) };
    }
    return this.#opened.queue.use(call);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#opened?.queue.close();
    await this.#opened?.session.endSession();
  }
}
