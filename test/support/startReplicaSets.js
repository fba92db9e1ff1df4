import { MongoMemoryReplSet } from 'mongodb-memory-server';
import { findMongod } from '../../dist/embedded/findMongod.js';

/** One for each worker, because a mongod has only one fail point. */
export default async function startReplicaSets({ maxWorkers }) {
  const { path, version } = await findMongod((message) => console.error(message)).catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
  // The servers that tests spawn inherit these, and so use the same binary.
  process.env.MONGOMS_SYSTEM_BINARY = path;
  process.env.MONGOMS_SYSTEM_BINARY_VERSION_CHECK = 'false';

  const replSet = { storageEngine: 'wiredTiger', args: ['--setParameter', 'enableTestCommands=1'] };
  globalThis.replicaSets = [];
  for (let worker = 1; worker <= maxWorkers; worker++) {
    const replicaSet = await MongoMemoryReplSet.create({ binary: { version }, replSet });
    globalThis.replicaSets.push(replicaSet);
    process.env[`TEST_MONGO_URI_${worker}`] = replicaSet.getUri();
  }
}
