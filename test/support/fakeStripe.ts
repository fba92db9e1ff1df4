import { createHmac } from 'node:crypto';
import { StripeGateway } from '../../src/providers/stripe.js';
import { httpReceiver } from './receivers.js';

export const stripeSecrets = { secretKey: 'sk_test_1', webhookSecret: 'whsec_1' };

const json = (status, body) => [status, { 'content-type': 'application/json' }, JSON.stringify(body)];
const invalid = (status, code) => json(status, { error: { type: 'invalid_request_error', code, message: code } });
export const unavailable = json(503, { error: { type: 'api_error', message: 'Unavailable.' } });

/**
 * The PaymentIntents and refunds of Stripe's API, with its statuses and idempotency keys. The cards are `pm_ok`,
 * `pm_declined` and `pm_action`. `around` stands between the wire and Stripe, to lose requests and answers.
 */
export async function fakeStripe() {
  const answersByKey = new Map();
  const stripe = {
    intents: [],
    refunds: [],
    refundStatus: 'succeeded',
    around: (_step, carryOut) => carryOut(),
    /** What cards have been charged and not refunded, in cents. */
    net: () =>
      stripe.intents.reduce((sum, { status, amount }) => sum + (status === 'succeeded' ? amount : 0), 0) -
      stripe.refunds.reduce((sum, { status, amount }) => sum + (status === 'failed' ? 0 : amount), 0),
    forgetKeys: () => answersByKey.clear(),
  };

  function confirm(intent) {
    if (intent.status !== 'requires_confirmation') return invalid(400, 'payment_intent_unexpected_state');
    if (intent.payment_method === 'pm_declined') {
      const error = { type: 'card_error', code: 'card_declined', message: 'The bank said no.' };
      Object.assign(intent, { status: 'requires_payment_method', last_payment_error: error });
      return json(402, { error: { ...error, payment_intent: intent } });
    }
    const action = { status: 'requires_action', next_action: { redirect_to_url: { url: 'https://bank.example/3ds' } } };
    return json(200, Object.assign(intent, intent.payment_method === 'pm_action' ? action : { status: 'succeeded' }));
  }

  function carryOut(step, id, form) {
    const found = [...stripe.intents, ...stripe.refunds].find((record) => record.id === (id ?? form.payment_intent));
    const made = { amount: Number(form.amount), metadata: { tillbook: form['metadata[tillbook]'] } };
    if (step === 'create') {
      if (!form.payment_method.startsWith('pm_')) return invalid(400, 'resource_missing');
      const id = `pi_${stripe.intents.length}`;
      const { currency, payment_method } = form;
      stripe.intents.push({
        ...made,
        id,
        currency,
        payment_method,
        status: 'requires_confirmation',
        client_secret: `${id}_secret`,
      });
      return json(200, stripe.intents.at(-1));
    }
    if (!found) return invalid(404, 'resource_missing');
    if (step === 'confirm') return confirm(found);
    if (step === 'cancel') {
      if (!found.status.startsWith('requires_')) return invalid(400, 'payment_intent_unexpected_state');
      found.status = 'canceled';
    }
    if (step === 'list')
      return json(200, {
        object: 'list',
        has_more: false,
        data: stripe.refunds.filter(({ intent }) => intent === found.id),
      });
    if (step !== 'refund') return json(200, found);
    stripe.refunds.push({ ...made, id: `re_${stripe.refunds.length}`, intent: found.id, status: stripe.refundStatus });
    return json(200, stripe.refunds.at(-1));
  }

  const { url } = await httpReceiver(({ method, path, headers, body }) => {
    if (headers.authorization !== `Bearer ${stripeSecrets.secretKey}`) return invalid(401, 'no_key');
    const [, resource, id, action, query] = /^\/v1\/(\w+)(?:\/(\w+))?(?:\/(\w+))?(?:\?(.*))?$/.exec(path);
    const step = action ?? (id ? 'retrieve' : method === 'GET' ? 'list' : resource === 'refunds' ? 'refund' : 'create');
    const key = headers['idempotency-key'];
    return stripe.around(
      step,
      () => {
        const answer =
          answersByKey.get(key) ?? carryOut(step, id, Object.fromEntries(new URLSearchParams(query ?? body)));
        if (key) answersByKey.set(key, answer);
        return answer;
      },
      id,
    );
  });
  return Object.assign(stripe, { url, gateway: new StripeGateway({ ...stripeSecrets, url }) });
}

/** Posts an event about a record as Stripe does, and gives the status of the answer. */
export async function postStripeEvent({ origin }, object, secret = stripeSecrets.webhookSecret, path = '') {
  const body = JSON.stringify({ id: 'evt_1', object: 'event', data: { object } }, null, 2);
  const time = Math.floor(Date.now() / 1000);
  const signature = `t=${time},v1=${createHmac('sha256', secret).update(`${time}.${body}`).digest('hex')}`;
  const headers = { 'content-type': 'application/json', 'stripe-signature': signature };
  return (await fetch(`${origin}/webhooks/cards${path}`, { method: 'POST', headers, body })).status;
}
