import mongoose, { type Connection } from 'mongoose';
import { reasonOf } from '../errors/messages.js';
import { SetupError } from '../errors/SetupError.js';

const DEFAULT_DATABASE = 'tillbook';
const SERVER_SELECTION_TIMEOUT_MS = 5000;

/** Opens a pool on a deployment that can run transactions, or says why it cannot. */
export async function connect(uri: string): Promise<Connection> {
  const connection = mongoose.createConnection();
  try {
    await connection.openUri(uri, {
      dbName: /^[^/]+\/\/[^/?]*\/[^?]/.test(uri) ? undefined : DEFAULT_DATABASE,
      bufferCommands: false,
      readPreference: 'primary',
      serverSelectionTimeoutMS: SERVER_SELECTION_TIMEOUT_MS,
      useBigInt64: true,
    });
    await requireTransactions(connection);
    return connection;
  } catch (error) {
    await connection.destroy();
    if (error instanceof SetupError) throw error;
    throw new SetupError(
      `Cannot connect to MongoDB (${withoutCredentials(reasonOf(error))}). ` +
        'Check the URI, and that the replica set is running and has a primary.',
    );
  }
}

async function requireTransactions(connection: Connection): Promise<void> {
  const hello = await connection.getClient().db('admin').command({ hello: 1 });
  const isShardedCluster = hello.msg === 'isdbgrid';
  if (!hello.setName && !isShardedCluster) {
    throw new SetupError(
      'This MongoDB is a standalone server, and transactions need a replica set. ' +
        'Start mongod with --replSet rs0 and run rs.initiate() once.',
    );
  }
}

function withoutCredentials(message: string): string {
  return message.replace(/\/\/\S*@/g, '//…@');
}

/** Commands go to the primary, so this also fails while there is none. */
export async function ping(connection: Connection): Promise<void> {
  await connection.getClient().db('admin').command({ ping: 1 });
}
