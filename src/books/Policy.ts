/** The operator's settings that rules depend on. */
export interface Policy {
  /** How long a mutation may wait and retry. */
  readonly deadlineMs: number;
  /** Whether a caller with no key may register. */
  readonly isRegistrationOpen: boolean;
  readonly tokenLifetimeHours: number;
  /** scrypt's N, as a power of two. */
  readonly passwordCost: number;
  readonly allowsPrivateWebhooks: boolean;
  readonly canSendSms: boolean;
}

export const defaultPolicy: Policy = {
  deadlineMs: 5000,
  isRegistrationOpen: true,
  tokenLifetimeHours: 7 * 24,
  passwordCost: 15,
  allowsPrivateWebhooks: false,
  canSendSms: false,
};
