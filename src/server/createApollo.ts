import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { Logger } from 'pino';
import type { Context } from '../resolvers/Context.js';
import { createSchema } from '../resolvers/createSchema.js';
import { atomicPlugin } from './atomicPlugin.js';
import { errorFormatter } from './errorFormatter.js';
import { sandboxPage } from './explorerPages.js';

const sandbox: ApolloServerPlugin<Context> = {
  serverWillStart: () => Promise.resolve({ renderLandingPage: () => Promise.resolve({ html: sandboxPage() }) }),
};

const closeScope: ApolloServerPlugin<Context> = {
  requestDidStart: () => Promise.resolve({ willSendResponse: ({ contextValue }) => contextValue.scope.close() }),
};

export function createApollo(logger: Logger): ApolloServer<Context> {
  const formatError = errorFormatter(logger);
  return new ApolloServer<Context>({
    schema: createSchema(),
    logger,
    formatError,
    // These two would otherwise follow NODE_ENV.
    introspection: true,
    includeStacktraceInErrorResponses: false,
    // Apollo's handler would end the process before the database is closed.
    stopOnTerminationSignals: false,
    plugins: [
      sandbox,
      closeScope,
      atomicPlugin(formatError),
      // Nothing here may be cached, and the plugin would cost a call for each field.
      ApolloServerPluginCacheControlDisabled(),
      // An APOLLO_KEY that is set for some other service must not send our traffic to Apollo.
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
}
