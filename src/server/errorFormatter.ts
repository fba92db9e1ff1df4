import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { Busy, RequestError } from '../errors/RequestError.js';
import { isUnreachable } from '../transactions/driverErrors.js';

export type ErrorFormatter = (formatted: GraphQLFormattedError, error: unknown) => GraphQLFormattedError;

const INTERNAL = 'INTERNAL_SERVER_ERROR';

/** Apollo passes every resolver's message on to the client. This lets through only those that were written for it. */
export function errorFormatter(logger: Logger): ErrorFormatter {
  return (formatted, error) => {
    const { locations } = formatted;
    // A failure of a whole atomic request belongs to no field.
    const path = formatted.path?.length ? formatted.path : undefined;
    const thrown = unwrapResolverError(error);
    const cause = isUnreachable(thrown) ? new Busy('The database cannot be reached.', { cause: thrown }) : thrown;

    if (cause instanceof RequestError) {
      if (cause.cause !== undefined) logger.warn({ err: cause.cause, path }, cause.message);
      return { message: cause.message, locations, path, extensions: { code: cause.code } };
    }
    if (cause instanceof GraphQLError && (formatted.extensions?.code ?? INTERNAL) !== INTERNAL) return formatted;

    logger.error({ err: cause, path }, 'A request failed with an internal error.');
    return {
      message: "Internal server error. The server's log has the cause.",
      locations,
      path,
      extensions: { code: INTERNAL },
    };
  };
}
