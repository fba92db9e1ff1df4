import { STRIPE_URL } from '../providers/providersFor.js';
import { TWILIO_URL } from '../providers/twilio.js';
import { option, switchOption } from './options.js';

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
  option('--stripe-url <url>', "the address of Stripe's API").default(STRIPE_URL),
];
