import { ApolloServer, type ApolloServerPlugin, type GraphQLRequestListener } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { GraphQLSchema } from 'graphql';
import type { Logger } from 'pino';
import type { Context } from '../resolvers/Context.js';
import { atomicPlugin } from './atomicPlugin.js';
import type { ErrorFormatter } from './errorFormatter.js';
import { sandboxPage } from './explorerPages.js';

const sandbox: ApolloServerPlugin<Context> = {
  serverWillStart: () => Promise.resolve({ renderLandingPage: () => Promise.resolve({ html: sandboxPage() }) }),
};

const afterRequest: GraphQLRequestListener<Context> = {
  willSendResponse({ contextValue, response: { body, http } }) {
    const { data, errors } = body.kind === 'single' ? body.singleResult : {};
    // Where some field has an answer, as a login has beside a query that failed, the request as a whole went through.
    const hasAnswer = (): boolean => Object.values(data ?? {}).some((value) => value !== null);
    if (errors?.some(({ extensions }) => extensions?.code === 'UNAUTHENTICATED') && !hasAnswer()) {
      http.status = 401;
      http.headers.set('www-authenticate', 'Bearer');
    }
    return contextValue.scope.close();
  },
};

export function createApollo(
  schema: GraphQLSchema,
  formatError: ErrorFormatter,
  logger: Logger,
): ApolloServer<Context> {
  return new ApolloServer<Context>({
    schema,
    logger,
    formatError,
    // These two would otherwise follow NODE_ENV.
    introspection: true,
    includeStacktraceInErrorResponses: false,
    // Apollo's handler would end the process before the database is closed.
    stopOnTerminationSignals: false,
    plugins: [
      sandbox,
      { requestDidStart: () => Promise.resolve(afterRequest) },
      atomicPlugin(formatError),
      // Nothing here may be cached, and the plugin would cost a call for each field.
      ApolloServerPluginCacheControlDisabled(),
      // An APOLLO_KEY that is set for some other service must not send our traffic to Apollo.
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
}
