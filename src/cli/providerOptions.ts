import type { Logger } from 'pino';
import { SetupError } from '../errors/SetupError.js';
import type { Gateway } from '../providers/Gateway.js';
import type { Providers, SendMail, SendSms } from '../providers/Providers.js';
import { smtp } from '../providers/smtp.js';
import { testProviders } from '../providers/testProviders.js';
import { twilio, TWILIO_URL } from '../providers/twilio.js';
import { option, switchOption } from './options.js';

export interface ProviderOptions {
  readonly testProviders?: boolean;
  readonly smtpUrl?: string;
  readonly mailFrom?: string;
  readonly twilioAccountSid?: string;
  readonly twilioAuthToken?: string;
  readonly twilioFrom?: string;
  readonly twilioUrl: string;
  readonly stripeSecretKey?: string;
  readonly stripeWebhookSecret?: string;
  readonly stripeReturnUrl?: string;
  readonly stripeUrl: string;
}

export const providerOptions = [
  switchOption('--test-providers', 'log mail and SMS, and charge no card; the default on the embedded database'),
  option('--smtp-url <url>', 'such as smtps://user:password@mail.example.com'),
  option('--mail-from <address>', 'the sender of mail'),
  option('--twilio-account-sid <sid>', 'the Twilio account'),
  option('--twilio-auth-token <token>', "that account's token"),
  option('--twilio-from <sender>', 'the number or messaging service that SMS come from'),
  option('--twilio-url <url>', "the address of Twilio's API").default(TWILIO_URL),
  option('--stripe-secret-key <key>', 'takes cards through Stripe'),
  option('--stripe-webhook-secret <secret>', 'the signing secret of the endpoint /webhooks/cards'),
  option('--stripe-return-url <url>', 'where a buyer comes back to after a redirect'),
  option('--stripe-url <url>', "the address of Stripe's API").default('https://api.stripe.com'),
];

/** On the embedded database, the test provider stands in for one that is not configured. */
export async function providersFor(options: ProviderOptions, isEmbedded: boolean, logger: Logger): Promise<Providers> {
  if (options.testProviders) return testProviders(logger);
  const standIns: Providers = isEmbedded && options.testProviders === undefined ? testProviders(logger) : {};
  return {
    mail: mailFor(options) ?? standIns.mail,
    sms: smsFor(options) ?? standIns.sms,
    gateway: (await gatewayFor(options)) ?? standIns.gateway,
  };
}

function mailFor({ smtpUrl, mailFrom }: ProviderOptions): SendMail | undefined {
  if (!smtpUrl && !mailFrom) return undefined;
  if (!smtpUrl || !mailFrom) throw new SetupError('Mail is half configured. Give both --smtp-url and --mail-from.');
  if (!/^smtps?:$/.test(URL.parse(smtpUrl)?.protocol ?? '')) {
    throw new SetupError('--smtp-url is not a URL of SMTP. Start it with smtp:// or smtps://.');
  }
  return smtp(smtpUrl, mailFrom);
}

function smsFor(options: ProviderOptions): SendSms | undefined {
  const { twilioAccountSid: accountSid, twilioAuthToken: authToken, twilioFrom: from, twilioUrl: url } = options;
  if (!accountSid && !authToken && !from) return undefined;
  if (!accountSid || !authToken || !from) {
    throw new SetupError('SMS is half configured. Give --twilio-account-sid, --twilio-auth-token and --twilio-from.');
  }
  if (!URL.canParse(url)) throw new SetupError('--twilio-url is not a URL. Leave it out, or start it with https://.');
  return twilio({ url, accountSid, authToken, from });
}

async function gatewayFor(options: ProviderOptions): Promise<Gateway | undefined> {
  const {
    stripeSecretKey: secretKey,
    stripeWebhookSecret: webhookSecret,
    stripeReturnUrl: returnUrl,
    stripeUrl: url,
  } = options;
  if (!secretKey && !webhookSecret && !returnUrl) return undefined;
  if (!secretKey) throw new SetupError('Stripe is half configured. Give --stripe-secret-key.');
  if (!URL.canParse(url)) throw new SetupError('--stripe-url is not a URL. Leave it out, or start it with https://.');
  // Imported late, since the SDK is slow to load.
  const { StripeGateway } = await import('../providers/stripe.js');
  return new StripeGateway({ secretKey, webhookSecret, returnUrl, url });
}
