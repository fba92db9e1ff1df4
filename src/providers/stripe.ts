import Stripe from 'stripe';
import { isoCurrencies } from '../money/isoCurrencies.js';
import type { CardState, Gateway, RefundState } from './Gateway.js';
import { SEND_TIMEOUT_MS } from './Providers.js';

export interface StripeSettings {
  readonly secretKey: string;
  readonly webhookSecret?: string;
  /** Where a buyer comes back to. With it, an action can be a redirect. */
  readonly returnUrl?: string;
  readonly url: string;
}

/** Stripe's minor unit is not ISO 4217's in these, so an amount would be off by a hundred. */
const otherMinorUnit = new Set(['ISK', 'MGA', 'UGX']);
const BAD_REQUEST = 400;
const REQUEST_FAILED = 402;

/** Stripe looked at the request and said no. Any other error leaves open what it did. */
function isRefusal(error: unknown): error is InstanceType<typeof Stripe.errors.StripeError> {
  const { StripeCardError, StripeInvalidRequestError } = Stripe.errors;
  const isOfTheKind = error instanceof StripeCardError || error instanceof StripeInvalidRequestError;
  return (
    isOfTheKind &&
    (error.statusCode === BAD_REQUEST || error.statusCode === REQUEST_FAILED) &&
    error.code !== 'rate_limit'
  );
}

/** Cards through PaymentIntents. */
export class StripeGateway implements Gateway {
  readonly #stripe: Stripe;
  readonly #settings: StripeSettings;

  constructor(settings: StripeSettings) {
    const { protocol, hostname, port } = new URL(settings.url);
    const isSecure = protocol === 'https:';
    this.#settings = settings;
    this.#stripe = new Stripe(settings.secretKey, {
      protocol: isSecure ? 'https' : 'http',
      host: hostname,
      port: port || (isSecure ? 443 : 80),
      timeout: SEND_TIMEOUT_MS,
      // The worker asks again, and asks first what happened.
      maxNetworkRetries: 0,
      telemetry: false,
    });
  }

  accepts: Gateway['accepts'] = ({ currency, decimals }) =>
    isoCurrencies.has(currency) && decimals <= 2 && !otherMinorUnit.has(currency);

  create: Gateway['create'] = async ({ key, subject, amount, currency }, card) => {
    const parameters: Stripe.PaymentIntentCreateParams = {
      amount: Number(amount),
      currency: currency.toLowerCase(),
      payment_method: card,
      allowed_payment_method_types: ['card'],
      metadata: { tillbook: subject },
    };
    try {
      return await this.#stripe.paymentIntents.create(parameters, { idempotencyKey: `${key}/create` });
    } catch (error) {
      if (isRefusal(error)) return { refusal: error.message };
      throw error;
    }
  };

  async confirm(id: string, key: string): Promise<CardState> {
    const options = { idempotencyKey: `${key}/confirm` };
    try {
      return await this.#stateOf(
        await this.#stripe.paymentIntents.confirm(id, { return_url: this.#settings.returnUrl }, options),
      );
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const state = await this.retrieve(id);
      return state.status === 'unconfirmed' ? this.#decline(id, error.message) : state;
    }
  }

  async cancel(id: string): Promise<CardState> {
    const { paymentIntents } = this.#stripe;
    // A cancel is harmless to repeat. Under one key, a refusal of it would be repeated too.
    const intent = await paymentIntents.cancel(id).catch((error: unknown) => {
      if (isRefusal(error)) return paymentIntents.retrieve(id);
      throw error;
    });
    return intent.status === 'requires_payment_method' ? { status: 'processing' } : this.#stateOf(intent);
  }

  async retrieve(id: string): Promise<CardState> {
    return this.#stateOf(await this.#stripe.paymentIntents.retrieve(id));
  }

  refund: Gateway['refund'] = async ({ key, subject, amount }, paymentId) => {
    // Stripe may forget a key after a day, and would then refund again.
    for await (const earlier of this.#stripe.refunds.list({ payment_intent: paymentId, limit: 100 })) {
      if (earlier.metadata?.tillbook === subject) return refundStateOf(earlier);
    }
    const parameters = { payment_intent: paymentId, amount: Number(amount), metadata: { tillbook: subject } };
    try {
      return refundStateOf(await this.#stripe.refunds.create(parameters, { idempotencyKey: `${key}/refund` }));
    } catch (error) {
      if (isRefusal(error) && error.code !== 'resource_missing') return { status: 'FAILED' };
      throw error;
    }
  };

  async retrieveRefund(id: string): Promise<RefundState> {
    return refundStateOf(await this.#stripe.refunds.retrieve(id));
  }

  readWebhook(body: Buffer, headers: Readonly<Record<string, unknown>>): string | undefined {
    const { webhookSecret } = this.#settings;
    if (!webhookSecret) throw new Error('No --stripe-webhook-secret is configured.');
    const event = this.#stripe.webhooks.constructEvent(body, String(headers['stripe-signature']), webhookSecret);
    return (event.data.object as { metadata?: Stripe.Metadata | null }).metadata?.tillbook;
  }

  async #stateOf(intent: Stripe.PaymentIntent): Promise<CardState> {
    switch (intent.status) {
      case 'requires_confirmation':
        return { status: 'unconfirmed' };
      case 'requires_action': {
        const redirectUrl = intent.next_action?.redirect_to_url?.url ?? undefined;
        return { status: 'requires_action', action: { clientSecret: intent.client_secret ?? undefined, redirectUrl } };
      }
      case 'requires_payment_method':
        return this.#decline(intent.id, intent.last_payment_error?.message ?? 'The card was declined.');
      case 'succeeded':
        return { status: 'succeeded' };
      case 'canceled':
        return { status: 'cancelled' };
      default:
        return { status: 'processing' };
    }
  }

  /** At Stripe a decline is not final: whoever has the client secret could try another card. Cancelling makes it so. */
  async #decline(id: string, reason: string): Promise<CardState> {
    const state = await this.cancel(id);
    return state.status === 'cancelled' ? { status: 'declined', reason } : state;
  }
}

function refundStateOf({ id, status }: Stripe.Refund): RefundState {
  if (status === 'succeeded') return { id, status: 'SUCCEEDED' };
  return { id, status: status === 'failed' || status === 'canceled' ? 'FAILED' : 'PENDING' };
}
