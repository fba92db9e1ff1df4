import type { Model, mongo } from 'mongoose';
import { type Event, eventsOf, type OutboxRecord } from '../models/outboxRecord.js';

const MAX_AWAIT_MS = 500;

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

  /** From behind a position, or else from now. */
  constructor(outbox: Model<OutboxRecord>, after?: string) {
    const collection = outbox.db.getClient().db(outbox.db.name).collection<OutboxRecord>(outbox.collection.name);
    this.#changes = collection.watch([{ $match: { operationType: 'insert' } }], {
      maxAwaitTimeMS: MAX_AWAIT_MS,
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
    return change ? placedEventsOf(change.fullDocument, (change._id as { _data: string })._data) : [];
  }

  close(): Promise<void> {
    return this.#changes.close();
  }
}
