import { MongoMemoryReplSet } from 'mongodb-memory-server';
import { findMongod } from '../../dist/embedded/findMongod.js';

export default async function startReplicaSet() {
  const { path, version } = await findMongod((message) => console.error(message)).catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
  // The servers that tests spawn inherit these, and so use the same binary.
  process.env.MONGOMS_SYSTEM_BINARY = path;
  process.env.MONGOMS_SYSTEM_BINARY_VERSION_CHECK = 'false';

  globalThis.replicaSet = await MongoMemoryReplSet.create({
    binary: { version },
    replSet: { storageEngine: 'wiredTiger', args: ['--setParameter', 'enableTestCommands=1'] },
  });
  process.env.TEST_MONGO_URI = globalThis.replicaSet.getUri();
}
