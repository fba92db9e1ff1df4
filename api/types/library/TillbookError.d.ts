import type { Money, UserError } from './generated.js';
/** A refusal, with the fields of its kind. */
export interface RefusalDetails extends UserError {
    readonly account?: string;
    readonly sku?: string;
    readonly available?: Money | number;
    readonly required?: Money;
    readonly requested?: number;
    readonly retryAt?: Date;
    readonly currentVersion?: number;
}
/**
 * Tillbook's "no". `code` is one of the API's, for a refusal or an error, or else SETUP or TRANSACTION_MISUSE. An
 * app throws one to refuse in its own resolvers and sagas.
 */
export declare class TillbookError extends Error {
    readonly code: string;
    readonly name = "TillbookError";
    /** The path in the input to the value at fault. */
    readonly field: readonly string[];
    /** Every refusal of the input. Empty for an error that is none. */
    readonly refusals: readonly RefusalDetails[];
    constructor(code: string, message: string, details?: {
        readonly field?: readonly string[];
        readonly refusals?: readonly RefusalDetails[];
        readonly cause?: unknown;
    });
}
