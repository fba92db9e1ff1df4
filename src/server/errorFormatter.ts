import { GraphQLError, type GraphQLFormattedError, Kind } from 'graphql';
import type { Logger } from 'pino';
import { RequestError, type RequestErrorCode } from '../errors/RequestError.js';

export type ErrorFormatter = (formatted: GraphQLFormattedError, error: unknown) => GraphQLFormattedError;

const INTERNAL = 'INTERNAL_SERVER_ERROR';

/** Apollo passes every resolver's message on to the client. This lets through only those that were written for it. */
export function errorFormatter(logger: Logger): ErrorFormatter {
  return (formatted, error) => {
    const { locations } = formatted;
    // A failure of a whole atomic request belongs to no field.
    const path = formatted.path?.length ? formatted.path : undefined;
    const withCode = (code: string, message: string): GraphQLFormattedError => ({
      message,
      locations,
      path,
      extensions: { code },
    });
    const cause = (error instanceof GraphQLError && error.originalError) || error;

    if (cause instanceof RequestError) {
      if (cause.cause !== undefined) logger.warn({ err: cause.cause, path }, cause.message);
      return withCode(cause.code, cause.message);
    }
    if (error instanceof GraphQLError && (formatted.extensions?.code ?? INTERNAL) !== INTERNAL) return formatted;
    if (isAboutAValue(error)) return withCode('BAD_USER_INPUT', formatted.message);

    logger.error({ err: cause, path }, 'A request failed with an internal error.');
    return withCode(INTERNAL, "Internal server error. The server's log has the cause.");
  };
}

/** Some faults of variables show only during execution, where graphql-js gives them no code. */
function isAboutAValue(error: unknown): boolean {
  const kind = error instanceof GraphQLError ? error.nodes?.[0]?.kind : undefined;
  return kind === Kind.VARIABLE || kind === Kind.VARIABLE_DEFINITION || kind === Kind.OBJECT || kind === Kind.LIST;
}

const httpStatuses: Partial<Record<RequestErrorCode, number>> = { BAD_REQUEST: 400, FORBIDDEN: 403, BUSY: 503 };

export function httpStatusOf({ code }: RequestError): number {
  return httpStatuses[code] ?? 500;
}

/** For a failure before execution, which Apollo would answer with a 500. */
export function withHttpStatus(error: unknown): unknown {
  if (!(error instanceof RequestError)) return error;
  return new GraphQLError(error.message, {
    originalError: error,
    extensions: { http: { status: httpStatusOf(error) } },
  });
}
