import http from 'node:http';
import https from 'node:https';
import { Webhook } from 'standardwebhooks';
import { codeOf, SEND_TIMEOUT_MS, SendFailure } from './Providers.js';
import { hasPrivateHost, PRIVATE_ADDRESS, publicLookup } from './publicAddresses.js';

const GONE = 410;

export interface WebhookCall {
  readonly url: URL;
  /** The same on every attempt, so that the receiver can tell a repeat. */
  readonly id: string;
  readonly body: string;
  readonly secrets: readonly string[];
  readonly allowsPrivateAddress: boolean;
}

/** Signs as Standard Webhooks specifies. A redirect is a failure and is never followed. */
export async function postWebhook({ url, id, body, secrets, allowsPrivateAddress }: WebhookCall): Promise<void> {
  if (!allowsPrivateAddress && hasPrivateHost(url)) throw new SendFailure(`The URL ${PRIVATE_ADDRESS}.`, true);
  const now = new Date();
  const request = (url.protocol === 'https:' ? https : http).request(url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      'user-agent': 'Tillbook',
      'webhook-id': id,
      'webhook-timestamp': Math.floor(now.getTime() / 1000),
      'webhook-signature': secrets.map((secret) => new Webhook(secret).sign(id, now, body)).join(' '),
    },
    // A shared agent could hand over a socket that was opened with no check.
    agent: false,
    lookup: allowsPrivateAddress ? undefined : publicLookup(),
    signal: AbortSignal.timeout(SEND_TIMEOUT_MS),
  });

  const statusCode = await new Promise<number>((resolve, reject) => {
    request.on('response', (response) => resolve(response.statusCode ?? 0));
    request.on('error', (error) => {
      reject(
        error instanceof SendFailure ? error : new SendFailure(`The receiver could not be reached (${codeOf(error)}).`),
      );
    });
    // An answer such as 101 gives neither of those.
    request.on('close', () => reject(new SendFailure('The receiver gave no ordinary answer.')));
    request.end(body);
  }).finally(() => request.destroy());
  if (statusCode < 200 || statusCode >= 300)
    throw new SendFailure(`The receiver answered ${statusCode}.`, statusCode === GONE);
}
