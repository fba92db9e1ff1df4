// A file and its record change together. A file cannot be rolled back, so the hooks remove whichever one has lost.
import { randomUUID } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Connection, Schema } from 'mongoose';
import { type Books, transactional } from 'tillbook';

export class Avatars {
  readonly records;

  constructor(
    connection: Connection,
    readonly books: Books,
    readonly folder: string,
  ) {
    this.records = connection.model('Avatar', new Schema({ _id: String, file: { type: String, required: true } }));
  }

  @transactional()
  async replace(member: string, image: Uint8Array): Promise<string> {
    // A new name for each attempt, so the file that the record names is never overwritten.
    const file = `${randomUUID()}.png`;
    this.books.afterRollback(() => this.#remove(file));
    await writeFile(join(this.folder, file), image);

    const earlier = await this.records.findByIdAndUpdate(member, { file }, { upsert: true });
    if (earlier) this.books.afterCommit(() => this.#remove(earlier.file));
    return file;
  }

  #remove(file: string): Promise<void> {
    return rm(join(this.folder, file), { force: true });
  }
}
