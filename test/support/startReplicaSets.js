import { statfsSync } from 'node:fs';
import { findMongod } from '../../dist/embedded/findMongod.js';
import { startReplicaSet } from './startReplicaSet.js';

const MEMORY_FOLDER = '/dev/shm';

function hasRoomInMemory() {
  try {
    const { bavail, bsize } = statfsSync(MEMORY_FOLDER);
    return bavail * bsize > 4 * 2 ** 30;
  } catch {
    return false;
  }
}

/** One for each worker, because a mongod has only one fail point. */
export default async function startReplicaSets({ maxWorkers }) {
  const { path, version } = await findMongod((message) => console.error(message)).catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
  // The servers that tests spawn inherit these, and so use the same binary.
  process.env.MONGOMS_SYSTEM_BINARY = path;
  process.env.MONGOMS_SYSTEM_BINARY_VERSION_CHECK = 'false';
  process.env.MONGOMS_VERSION = version;
  // Data folders are made in TMPDIR, and on a disk the tests would spend much of their time waiting for fsync.
  if (hasRoomInMemory()) process.env.TMPDIR = MEMORY_FOLDER;

  globalThis.replicaSets = [];
  for (let worker = 1; worker <= maxWorkers; worker++) {
    const replicaSet = await startReplicaSet();
    globalThis.replicaSets.push(replicaSet);
    process.env[`TEST_MONGO_URI_${worker}`] = replicaSet.getUri();
  }
}
