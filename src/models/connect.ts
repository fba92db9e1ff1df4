import mongoose, { type Connection } from 'mongoose';
import { reasonOf } from '../errors/messages.js';
import { SetupError } from '../errors/SetupError.js';
import { newPoolLabel, POOL_NAME } from './poolLabel.js';

const DEFAULT_DATABASE = 'tillbook';
/** MongoDB ends any transaction after this long, by default. */
export const LONGEST_DEADLINE_MS = 60_000;

/** With the driver's defaults, commands would hang for 40 seconds on a primary that has frozen or lost its network. */
const TIMEOUTS = { serverSelectionTimeoutMS: 5000, heartbeatFrequencyMS: 2000, connectTimeoutMS: 5000 };

const DATABASE_OPTIONS = { readPreference: 'primary', useBigInt64: true } as const;

/** The app's copy of the package, without the app's global plugins and settings. */
function ownMongoose(): mongoose.Mongoose {
  return new mongoose.Mongoose();
}

/**
 * Opens a pool on a deployment that can run transactions, or says why it cannot. Other processes may end a transaction
 * of this pool that outlasts `longestDeadlineMs`.
 */
export async function connect(uri: string, longestDeadlineMs = LONGEST_DEADLINE_MS): Promise<Connection> {
  const isSetInUri = (option: string): boolean => new RegExp(`[?&]${option}=`, 'i').test(uri);
  const connection = ownMongoose().createConnection();
  try {
    await connection.openUri(uri, {
      dbName: /^[^/]+\/\/[^/?]*\/[^?]/.test(uri) ? undefined : DEFAULT_DATABASE,
      bufferCommands: false,
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- Mongoose connects before `appendMetadata` could be called.
      driverInfo: { name: POOL_NAME, version: newPoolLabel(longestDeadlineMs) },
      ...Object.fromEntries(Object.entries(TIMEOUTS).filter(([option]) => !isSetInUri(option))),
      ...DATABASE_OPTIONS,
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

/** A database of ours on an app's pool, which stays the app's to close. */
export async function borrow(theirs: Connection, name = DEFAULT_DATABASE): Promise<Connection> {
  if (!((theirs as unknown) instanceof mongoose.Connection)) {
    throw new SetupError(
      '`connection` is no connection of the mongoose that Tillbook imports. Install only one copy of it.',
    );
  }
  if (theirs.readyState === mongoose.STATES.connecting) await theirs.asPromise();
  if (theirs.readyState !== mongoose.STATES.connected)
    throw new SetupError('`connection` is not open. Connect it first.');
  await requireTransactions(theirs);
  return databaseBeside(ownMongoose().createConnection().setClient(theirs.getClient()), name);
}

/** Another database on the same pool. That may be an app's, so what we rely on is set for the database. */
export function databaseBeside(connection: Connection, name: string, options?: { useCache: boolean }): Connection {
  return Object.assign(connection.useDb(name, options), { db: connection.getClient().db(name, DATABASE_OPTIONS) });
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
