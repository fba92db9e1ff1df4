// Generated from the SDL by `npm run generate`. Do not edit.
/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { TypedDocumentNode as DocumentNode } from '@graphql-typed-document-node/core';
/** The kinds of refusal. */
export type ErrorCode =
  /** A value has the wrong form or is not allowed there. */
  | 'INVALID_INPUT'
  /** The input names something that does not exist. */
  | 'NOT_FOUND'
  /** The code, SKU or reference is taken. */
  | 'ALREADY_EXISTS'
  /** The key was used with another input, or in another mutation. */
  | 'KEY_REUSED'
  /** An account has too little available. */
  | 'INSUFFICIENT_FUNDS'
  /** An account or product is in another currency. */
  | 'CURRENCY_MISMATCH'
  /** An account is frozen or closed. */
  | 'ACCOUNT_UNAVAILABLE'
  /** A product has too few units available. */
  | 'OUT_OF_STOCK'
  /** The record's state does not allow this. */
  | 'INVALID_STATE'
  /** An amount or quantity is above what is due, what is left, or what can be stored. */
  | 'AMOUNT_EXCEEDED'
  /** The record was edited since `expectedVersion`. */
  | 'VERSION_CONFLICT'
  /** There were too many attempts in a short time. */
  | 'RATE_LIMITED'
  /** A password or code is wrong. */
  | 'INVALID_CREDENTIALS';

/** A commission that the sender pays on top: `fixed` plus `percent` of the amount, rounded half to even. */
export type FeeInput = {
  /** The code of the account that receives it. */
  to: string;
  /** In the transfer's currency. */
  fixed?: string | null | undefined;
  /** From 0 to 100. */
  percent?: string | null | undefined;
};

/** A new transfer. */
export type TransferCreateInput = {
  /** An idempotency key. */
  key: string;
  /** The code of the account that pays. */
  from: string;
  /** The code of the account that receives. */
  to: string;
  /** Above zero. */
  amount: string;
  /** The currency of every account involved, in any letter case. */
  currency: string;
  /** A commission, on top of the amount. A user may not choose it, and pays the operator's. */
  fee?: FeeInput | null | undefined;
  /** What it is for, in up to 1,000 characters. */
  description?: string | null | undefined;
  /** The caller's own data. */
  metadata?: unknown;
};

export type WalletQueryVariables = Exact<{ [key: string]: never; }>;


export type WalletQuery = { me: { accounts: Array<{ code: string, balance: { amount: string } }> } | null };

export type SendMutationVariables = Exact<{
  input: TransferCreateInput;
}>;


export type SendMutation = { transferCreate: { errors: Array<
      | { code: ErrorCode, message: string }
      | { code: ErrorCode, message: string }
      | { code: ErrorCode, message: string }
      | { code: ErrorCode, message: string }
      | { code: ErrorCode, message: string }
    > } | null };


export const WalletDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Wallet"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"me"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"accounts"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"balance"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"amount"}}]}}]}}]}}]}}]} as unknown as DocumentNode<WalletQuery, WalletQueryVariables>;
export const SendDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"Send"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"input"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"TransferCreateInput"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"transferCreate"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"input"},"value":{"kind":"Variable","name":{"kind":"Name","value":"input"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"errors"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}},{"kind":"Field","name":{"kind":"Name","value":"message"}}]}}]}}]}}]} as unknown as DocumentNode<SendMutation, SendMutationVariables>;