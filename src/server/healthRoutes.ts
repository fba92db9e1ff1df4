import type { FastifyInstance } from 'fastify';
import type { Connection } from 'mongoose';
import { ping } from '../models/connect.js';
import { deadlineIn, until } from '../transactions/deadlines.js';

const PING_TIMEOUT_MS = 1000;

export function addHealthRoutes(app: FastifyInstance, connection: Connection): void {
  app.get('/healthz', () => ({ status: 'alive' }));
  app.get('/readyz', async (_request, reply) => {
    try {
      await until(deadlineIn(PING_TIMEOUT_MS), ping(connection));
      return { status: 'ready' };
    } catch {
      return reply.code(503).send({ status: 'The database has no primary, or cannot be reached.' });
    }
  });
}
