import { createReadStream, createWriteStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { deserialize, serialize } from 'node:v8';

/** Copies records to a file as fast as they come, and gives them back at whatever pace the reader has. */
export async function spool<Record>(records: AsyncIterable<Record>, path: string): Promise<AsyncIterable<Record>> {
  async function* lines(): AsyncIterable<string> {
    for await (const record of records) yield `${serialize(record).toString('base64')}\n`;
  }
  async function* readBack(): AsyncIterable<Record> {
    for await (const line of createInterface(createReadStream(path))) {
      yield deserialize(Buffer.from(line, 'base64')) as Record;
    }
  }
  await pipeline(lines, createWriteStream(path));
  return readBack();
}
