import type { Denominated } from '../models/defineCollection.js';
import type { PaymentAction } from '../models/payment.js';

/** What the gateway says of a payment. Only its own final word is `declined` or `cancelled`. */
export type CardState =
  | { readonly status: 'unconfirmed' | 'processing' | 'succeeded' | 'cancelled' }
  | { readonly status: 'requires_action'; readonly action: PaymentAction }
  | { readonly status: 'declined'; readonly reason: string };

export interface RefundState {
  /** Absent when the gateway refused to make it. */
  readonly id?: string;
  readonly status: 'PENDING' | 'SUCCEEDED' | 'FAILED';
}

/** What is to be charged or refunded. */
export interface GatewayRequest extends Denominated {
  /** Unique across tenants, and the same each time. Sending it twice must have one effect. */
  readonly key: string;
  /** Our own id, which the gateway's webhooks give back. */
  readonly subject: string;
  readonly amount: bigint;
}

/** A card processor. A call that does not know the answer throws, and so does "not found". */
export interface Gateway {
  /** Whether it only pretends to move money. */
  readonly isTest?: boolean;
  accepts(denomination: Denominated): boolean;
  /** Makes a payment that charges nothing until it is confirmed, or gives the reason why it will not. */
  create(request: GatewayRequest, card: string): Promise<{ readonly id: string } | { readonly refusal: string }>;
  confirm(id: string, key: string): Promise<CardState>;
  cancel(id: string): Promise<CardState>;
  retrieve(id: string): Promise<CardState>;
  refund(request: GatewayRequest, paymentId: string): Promise<RefundState>;
  retrieveRefund(id: string): Promise<RefundState>;
  /** The subject that a webhook is about, if it is one of ours. It throws on a wrong signature. */
  readWebhook?(body: Buffer, headers: Readonly<Record<string, unknown>>): string | undefined;
}
