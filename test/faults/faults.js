import { setTimeout as sleep } from 'node:timers/promises';

/**
 * Each fault begins and gives the function that mends it. It is not mended until writes have resumed, so that they have to
 * do so without the process that was hit.
 */
export const faults = {
  async 'primary killed'({ primary }) {
    await primary.process.kill();
    return () => primary.start();
  },

  /** What it has taken in its last moments is on no other member, and is rolled back when it returns. */
  async 'primary killed ahead of its secondaries'({ primary, secondaries, restartClock }) {
    for (const secondary of secondaries) await secondary.command({ fsync: 1, lock: true });
    await sleep(500);
    await primary.process.kill();
    restartClock();
    for (const secondary of secondaries) await secondary.command({ fsyncUnlock: 1 });
    return () => primary.start();
  },

  async 'primary paused'({ primary }) {
    primary.process.pause();
    return () => primary.process.resume();
  },

  async 'primary stepped down'({ primary }) {
    await primary.command({ replSetStepDown: 10, secondaryCatchUpPeriodSecs: 9 });
    return () => undefined;
  },

  'server killed in a transaction': ({ server }) => killServer(server, 'before'),
  'server killed after a commit': ({ server }) => killServer(server, 'after'),

  async 'server paused in a transaction'({ server }) {
    await server.sabotage({ signal: 'SIGSTOP', when: 'before' });
    return () => server.process.resume();
  },

  /** The driver repeats a commit once by itself, so it takes two in a row to reach Tillbook. */
  async 'commit answers dropped'({ server, random }) {
    await server.sabotage({ when: 'after', commits: 2 + random.below(5) });
    return () => undefined;
  },
};

async function killServer(server, when) {
  await server.sabotage({ signal: 'SIGKILL', when });
  await server.process.ended;
  return () => server.start();
}

/** Every kind comes once before any comes again. */
export function* schedule(random, kinds) {
  for (;;) for (const left = [...kinds]; left.length > 0;) yield* left.splice(random.below(left.length), 1);
}
