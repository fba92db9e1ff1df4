import { type AddressInfo, isIPv6 } from 'node:net';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import websocket from '@fastify/websocket';
import Fastify, { type FastifyError, type FastifyInstance } from 'fastify';
import { handleProtocols } from 'graphql-ws';
import type { Logger } from 'pino';
import { root } from '../access/Caller.js';
import { reasonOf } from '../errors/messages.js';
import { RequestError } from '../errors/RequestError.js';
import { SetupError } from '../errors/SetupError.js';
import { createContext } from '../resolvers/createContext.js';
import { deadlineIn, hasPassed } from '../transactions/deadlines.js';
import { type ApiOptions, createApi } from './createApi.js';
import { createApollo } from './createApollo.js';
import { httpStatusOf } from './errorFormatter.js';
import { addGatewayRoute } from './gatewayRoute.js';
import { addGraphiqlRoutes } from './graphiqlRoutes.js';
import { addHealthRoutes } from './healthRoutes.js';
import { openDemoShop } from './openDemoShop.js';
import { socketHandler } from './socketHandler.js';

const MAX_BODY_BYTES = 8 * 2 ** 20;
const MAX_SOCKET_MESSAGE_BYTES = 2 ** 16;
const STOP_GRACE_MS = 2000;
const IDLE_CHECK_INTERVAL_MS = 50;

export interface ServerOptions extends ApiOptions {
  readonly host: string;
  /** 0 takes any free port. */
  readonly port: number;
  readonly withDemoShop?: boolean;
}

export interface Server {
  /** Such as `http://127.0.0.1:4000`. */
  readonly origin: string;
  /** Answers the requests under way, then stops. */
  stop(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<Server> {
  const { tenants, logger } = options;
  const { defaultTenant } = tenants;
  const api = createApi(options);
  const apollo = createApollo(api, logger);
  await apollo.start();

  const app = createApp(logger);
  await app.register(websocket, { options: { maxPayload: MAX_SOCKET_MESSAGE_BYTES, handleProtocols } });
  const handler = fastifyApolloHandler(apollo, {
    context(request, reply) {
      void reply.header('cache-control', 'no-store');
      return api.contextFor(request.headers);
    },
  });
  app.post('/graphql', handler);
  app.route({
    method: 'GET',
    url: '/graphql',
    handler,
    wsHandler: socketHandler(api, tenants),
  });
  await addGatewayRoute(app, tenants, api.baseDomain);
  addGraphiqlRoutes(app);
  addHealthRoutes(app, defaultTenant.connection);

  async function stop(): Promise<void> {
    // A connection that is busy now would otherwise be kept alive after its answer, and a silent one for ever.
    const endOfGrace = deadlineIn(defaultTenant.policy.deadlineMs + STOP_GRACE_MS);
    const timer = setInterval(() => {
      app.server.closeIdleConnections();
      if (!hasPassed(endOfGrace)) return;
      app.server.closeAllConnections();
      for (const socket of app.websocketServer.clients) socket.terminate();
    }, IDLE_CHECK_INTERVAL_MS);
    await app.close();
    clearInterval(timer);
    await apollo.stop();
  }

  try {
    if (options.withDemoShop) await openDemoShop(apollo, createContext(tenants, defaultTenant, root));
    return { origin: await listen(app, options), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

function createApp(logger: Logger): FastifyInstance {
  // JSON.parse makes "__proto__" an ordinary key, and metadata may hold one. Nothing here merges objects by key.
  const app = Fastify({ bodyLimit: MAX_BODY_BYTES, onProtoPoisoning: 'ignore', onConstructorPoisoning: 'ignore' });
  app.setErrorHandler((error: FastifyError, _request, reply) => {
    if (error instanceof RequestError) {
      return reply
        .code(httpStatusOf(error))
        .send({ errors: [{ message: error.message, extensions: { code: error.code } }] });
    }
    const { statusCode = 500 } = error;
    if (statusCode >= 500) logger.error({ err: error }, 'A request failed with an internal error.');
    const [message, code] =
      statusCode >= 500 ? ['Internal server error.', 'INTERNAL_SERVER_ERROR'] : [error.message, 'BAD_REQUEST'];
    return reply.code(statusCode).send({ errors: [{ message, extensions: { code } }] });
  });
  return app;
}

async function listen(app: FastifyInstance, { host, port }: ServerOptions): Promise<string> {
  try {
    await app.listen({ host, port });
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new SetupError(
      isTaken
        ? `Port ${port} on ${host} is already in use. Stop what listens there, or choose another with --port.`
        : `Cannot listen on ${host}, port ${port} (${reasonOf(error)}). Choose another --host or --port.`,
    );
  }
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
}
