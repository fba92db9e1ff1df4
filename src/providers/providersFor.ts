import type { Logger } from 'pino';
import { z } from 'zod';
import { quote } from '../errors/messages.js';
import { SetupError } from '../errors/SetupError.js';
import type { Gateway } from './Gateway.js';
import type { Providers, SendMail, SendSms } from './Providers.js';
import { smtp } from './smtp.js';
import { testProviders } from './testProviders.js';
import { twilio, TWILIO_URL } from './twilio.js';

export const STRIPE_URL = 'https://api.stripe.com';

const setting = z.string().optional();

/** The providers' flags, by the names that they have in a configuration. */
export const providerSettings = z.strictObject({
  testProviders: z.boolean().optional(),
  smtpUrl: setting,
  mailFrom: setting,
  twilioAccountSid: setting,
  twilioAuthToken: setting,
  twilioFrom: setting,
  twilioUrl: setting,
  stripeSecretKey: setting,
  stripeWebhookSecret: setting,
  stripeReturnUrl: setting,
  stripeUrl: setting,
});
export type ProviderSettings = z.output<typeof providerSettings>;

/** Each tenant's own providers. */
export async function providersOfEach(
  settingsByTenant: ReadonlyMap<string, ProviderSettings>,
  logger: Logger,
): Promise<Map<string, Providers>> {
  const providers = new Map<string, Providers>();
  for (const [slug, settings] of settingsByTenant) {
    try {
      providers.set(slug, await providersFor(settings, false, logger.child({ tenant: slug })));
    } catch (error) {
      throw error instanceof SetupError ? new SetupError(`For the tenant ${quote(slug)}: ${error.message}`) : error;
    }
  }
  return providers;
}

/** On the embedded database, the test provider stands in for one that is not configured. */
export async function providersFor(options: ProviderSettings, isEmbedded: boolean, logger: Logger): Promise<Providers> {
  if (options.testProviders) return testProviders(logger);
  const standIns: Providers = isEmbedded && options.testProviders === undefined ? testProviders(logger) : {};
  return {
    mail: mailFor(options) ?? standIns.mail,
    sms: smsFor(options) ?? standIns.sms,
    gateway: (await gatewayFor(options)) ?? standIns.gateway,
  };
}

function mailFor({ smtpUrl, mailFrom }: ProviderSettings): SendMail | undefined {
  if (!smtpUrl && !mailFrom) return undefined;
  if (!smtpUrl || !mailFrom) throw new SetupError('Mail is half configured. Give both --smtp-url and --mail-from.');
  if (!/^smtps?:$/.test(URL.parse(smtpUrl)?.protocol ?? '')) {
    throw new SetupError('--smtp-url is not a URL of SMTP. Start it with smtp:// or smtps://.');
  }
  return smtp(smtpUrl, mailFrom);
}

function smsFor(options: ProviderSettings): SendSms | undefined {
  const {
    twilioAccountSid: accountSid,
    twilioAuthToken: authToken,
    twilioFrom: from,
    twilioUrl: url = TWILIO_URL,
  } = options;
  if (!accountSid && !authToken && !from) return undefined;
  if (!accountSid || !authToken || !from) {
    throw new SetupError('SMS is half configured. Give --twilio-account-sid, --twilio-auth-token and --twilio-from.');
  }
  if (!URL.canParse(url)) throw new SetupError('--twilio-url is not a URL. Leave it out, or start it with https://.');
  return twilio({ url, accountSid, authToken, from });
}

async function gatewayFor(options: ProviderSettings): Promise<Gateway | undefined> {
  const {
    stripeSecretKey: secretKey,
    stripeWebhookSecret: webhookSecret,
    stripeReturnUrl: returnUrl,
    stripeUrl: url = STRIPE_URL,
  } = options;
  if (!secretKey && !webhookSecret && !returnUrl) return undefined;
  if (!secretKey) throw new SetupError('Stripe is half configured. Give --stripe-secret-key.');
  if (!URL.canParse(url)) throw new SetupError('--stripe-url is not a URL. Leave it out, or start it with https://.');
  // Imported late, since the SDK is slow to load.
  const { StripeGateway } = await import('./stripe.js');
  return new StripeGateway({ secretKey, webhookSecret, returnUrl, url });
}
