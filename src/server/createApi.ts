import type { IncomingHttpHeaders } from 'node:http';
import type { ApolloServerPlugin, GraphQLRequestListener } from '@apollo/server';
import type { GraphQLSchema } from 'graphql';
import type { Logger } from 'pino';
import type { Context } from '../resolvers/Context.js';
import { createContext } from '../resolvers/createContext.js';
import { createSchema } from '../resolvers/createSchema.js';
import type { Tenants } from '../tenants/Tenants.js';
import { atomicPlugin } from './atomicPlugin.js';
import { type Authenticator, authenticator } from './authenticator.js';
import { type ErrorFormatter, errorFormatter, withHttpStatus } from './errorFormatter.js';
import { DEFAULT_BASE_DOMAIN, tenantNamedBy } from './tenantNamedBy.js';

export interface ApiOptions {
  readonly tenants: Tenants;
  /** Tillbook's own, by default. */
  readonly schema?: GraphQLSchema;
  readonly rootKey: string;
  /** Its subdomains name tenants. Empty for none. */
  readonly baseDomain?: string;
  readonly logger: Logger;
}

/** What an Apollo Server needs to serve Tillbook, whether it is ours or an app's. */
export interface Api {
  readonly schema: GraphQLSchema;
  readonly plugins: ApolloServerPlugin<Context>[];
  readonly formatError: ErrorFormatter;
  readonly baseDomain: string;
  readonly authenticate: Authenticator;
  readonly contextFor: (headers: IncomingHttpHeaders) => Promise<Context>;
}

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

export function createApi(options: ApiOptions): Api {
  const { tenants, schema = createSchema(), baseDomain = DEFAULT_BASE_DOMAIN } = options;
  const formatError = errorFormatter(options.logger);
  const authenticate = authenticator(options.rootKey);

  async function contextFor(headers: IncomingHttpHeaders): Promise<Context> {
    try {
      const tenant = await tenants.admit(tenantNamedBy(headers, baseDomain));
      return createContext(tenants, tenant, await authenticate(tenant, headers.authorization));
    } catch (error) {
      throw withHttpStatus(error);
    }
  }

  const plugins = [{ requestDidStart: () => Promise.resolve(afterRequest) }, atomicPlugin(formatError)];
  return { schema, plugins, formatError, baseDomain, authenticate, contextFor };
}
