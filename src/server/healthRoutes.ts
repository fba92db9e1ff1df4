import type { FastifyInstance } from 'fastify';
import type { Connection } from 'mongoose';
import { deadlineIn, until } from '../transactions/deadlines.js';

const PING_TIMEOUT_MS = 1000;

export function addHealthRoutes(app: FastifyInstance, connection: Connection): void {
  app.get('/healthz', () => ({ status: 'alive' }));
  app.get('/readyz', async (_request, reply) => {
    try {
      // Commands go to the primary, so this also fails while there is none.
      await until(deadlineIn(PING_TIMEOUT_MS), connection.getClient().db('admin').command({ ping: 1 }));
      return { status: 'ready' };
    } catch {
      return reply.code(503).send({ status: 'The database has no primary, or cannot be reached.' });
    }
  });
}
