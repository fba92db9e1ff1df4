import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import type { Policy } from '../books/Policy.js';
import { deadlineIn, hasPassed } from '../transactions/deadlines.js';
import type { Admission } from './Admission.js';

/** For a request that is still arriving, or an answer that is still leaving. */
const GRACE_MS = 2000;
const CHECK_INTERVAL_MS = 50;

/** Takes no more requests, and ends when those that it had accepted have, even if their callers have hung up. */
export async function drain(app: FastifyInstance, admission: Admission, policy: Policy): Promise<void> {
  // An order by card has its transaction, the gateway's answer, and the reading of its result.
  const end = deadlineIn(3 * policy.deadlineMs + policy.gatewayWaitMs + GRACE_MS);
  let endOfGrace = deadlineIn(policy.deadlineMs + GRACE_MS);

  // A connection that is busy now would otherwise be kept alive after its answer, and a silent one for ever.
  const timer = setInterval(() => {
    app.server.closeIdleConnections();
    if (!admission.isIdle) endOfGrace = Math.max(endOfGrace, deadlineIn(GRACE_MS));
    if (!hasPassed(Math.min(endOfGrace, end))) return;
    app.server.closeAllConnections();
    for (const socket of app.websocketServer.clients) socket.terminate();
  }, CHECK_INTERVAL_MS);

  admission.close();
  await app.close();
  clearInterval(timer);
  while (!admission.isIdle && !hasPassed(end)) await sleep(CHECK_INTERVAL_MS);
}
