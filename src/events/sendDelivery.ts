import type { Policy } from '../books/Policy.js';
import type { Models } from '../models/bindModels.js';
import type { Delivery } from '../models/delivery.js';
import { validSecrets } from '../models/secrets.js';
import { undeleted } from '../models/webhook.js';
import { postWebhook } from '../providers/postWebhook.js';
import { type Providers, SendFailure } from '../providers/Providers.js';

export interface Sender {
  readonly models: Models;
  readonly policy: Policy;
  readonly providers: Providers;
}

/** There is nothing to send any more, so a retry is of no use either. */
export class Obsolete extends SendFailure {
  constructor(message: string) {
    super(message, true);
  }
}

/** One attempt. It throws a SendFailure when the receiver did not take it. */
export function sendDelivery(sender: Sender, delivery: Delivery): Promise<void> {
  return delivery.event ? sendEvent(sender, delivery.receiver, delivery.event) : sendMessage(sender, delivery);
}

async function sendEvent(
  { models, policy }: Sender,
  _id: string,
  event: NonNullable<Delivery['event']>,
): Promise<void> {
  const webhook = await models.webhooks.findOne({ _id, ...undeleted }).lean();
  if (!webhook) throw new Obsolete('The webhook was deleted.');
  const { id, type, subject, createdAt } = event;
  await postWebhook({
    url: new URL(webhook.url),
    id,
    body: JSON.stringify({ type, timestamp: createdAt, data: { id, subjectId: subject } }),
    secrets: validSecrets(webhook.secrets, new Date()),
    allowsPrivateAddress: policy.allowsPrivateWebhooks,
  });
}

async function sendMessage({ models, providers }: Sender, { _id, receiver }: Delivery): Promise<void> {
  const message = await models.messages.findOne({ _id }).lean();
  if (!message || (message.expiresAt && message.expiresAt <= new Date())) {
    throw new Obsolete('The message has expired, or its user was erased.');
  }
  const { to, subject = '', text } = message;
  const sending = receiver === 'mail' ? providers.mail?.({ to, subject, text }) : providers.sms?.({ to, text });
  if (!sending)
    throw new SendFailure(`No ${receiver} provider is configured. Configure one, then use deliveryRetry.`, true);
  await sending;
}
