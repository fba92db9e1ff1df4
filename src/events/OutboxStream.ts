import { setTimeout as sleep } from 'node:timers/promises';
import type { Model, mongo } from 'mongoose';
import { type Event, eventsOf, type OutboxRecord } from '../models/outboxRecord.js';

const MAX_AWAIT_MS = 500;
const POLL_INTERVAL_MS = 200;

/** A stream that waits in the database holds a connection. So only a quarter of a pool may, and further streams poll. */
const waitingStreams = new WeakMap<mongo.MongoClient, Set<OutboxStream>>();

/** An event with its place in the order of commits. */
export interface PlacedEvent extends Event {
  /** The change stream's resume token for its record. As text, tokens sort in the stream's order. */
  readonly position: string;
}

export function placedEventsOf(record: OutboxRecord, position: string): PlacedEvent[] {
  return eventsOf(record).map((event) => ({ ...event, position }));
}

/** A change stream on the outbox. It shows only what a majority has committed, in the order of the commits. */
export class OutboxStream {
  readonly #changes: mongo.ChangeStream<OutboxRecord, mongo.ChangeStreamInsertDocument<OutboxRecord>>;
  readonly #waiting: Set<OutboxStream>;

  /** From behind a position, or else from now. */
  constructor(outbox: Model<OutboxRecord>, after?: string) {
    const client = outbox.db.getClient();
    this.#waiting = waitingStreams.get(client) ?? new Set();
    waitingStreams.set(client, this.#waiting);
    if (this.#waiting.size + 1 <= (client.options.maxPoolSize || Infinity) / 4) this.#waiting.add(this);

    const collection = client.db(outbox.db.name).collection<OutboxRecord>(outbox.collection.name);
    this.#changes = collection.watch([{ $match: { operationType: 'insert' } }], {
      maxAwaitTimeMS: this.#waiting.has(this) ? MAX_AWAIT_MS : 1,
      ...(after !== undefined && { resumeAfter: { _data: after } }),
    });
  }

  /** How far it has read. Known after the first `next`. */
  get position(): string {
    return (this.#changes.resumeToken as { _data: string } | null)?._data ?? '';
  }

  /** The next record's events, or none after a short wait. */
  async next(): Promise<PlacedEvent[]> {
    const change = await this.#changes.tryNext();
    if (!change && !this.#waiting.has(this)) await sleep(POLL_INTERVAL_MS);
    return change ? placedEventsOf(change.fullDocument, (change._id as { _data: string })._data) : [];
  }

  close(): Promise<void> {
    this.#waiting.delete(this);
    return this.#changes.close();
  }
}
