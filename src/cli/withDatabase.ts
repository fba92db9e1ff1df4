import type { Connection } from 'mongoose';
import { DataFolder } from '../embedded/DataFolder.js';
import { joinOrStartEmbedded } from '../embedded/startEmbedded.js';
import { SetupError } from '../errors/SetupError.js';
import { connect } from '../models/connect.js';
import type { DatabaseOptions } from './options.js';

/** For a command that works on existing books, whether or not a server is running on them. */
export async function withDatabase<Result>(
  { mongoUri, dataDir }: DatabaseOptions,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  if (!mongoUri && !DataFolder.isAt(dataDir)) {
    throw new SetupError(`${dataDir} is no data folder. Name the books with --data-dir or --mongo-uri.`);
  }
  const database = mongoUri
    ? { uri: mongoUri, stop: undefined }
    : await joinOrStartEmbedded(new DataFolder(dataDir), console.error);
  try {
    const connection = await connect(database.uri);
    return await work(connection).finally(() => connection.close());
  } finally {
    await database.stop?.();
  }
}
