import nodemailer from 'nodemailer';
import { codeOf, SEND_TIMEOUT_MS, SendFailure, type SendMail } from './Providers.js';

export function smtp(url: string, from: string): SendMail {
  const timeouts = {
    connectionTimeout: SEND_TIMEOUT_MS,
    greetingTimeout: SEND_TIMEOUT_MS,
    socketTimeout: SEND_TIMEOUT_MS,
  };
  const withTimeouts = new URL(url);
  // Given a URL, nodemailer takes its other options only from that URL's query.
  for (const [name, ms] of Object.entries(timeouts)) withTimeouts.searchParams.set(name, String(ms));
  const transport = nodemailer.createTransport(withTimeouts.href);

  return async ({ to, subject, text }) => {
    try {
      await transport.sendMail({ from, to: { name: '', address: to }, subject, text });
    } catch (error) {
      const { responseCode } = error as { responseCode?: number };
      if (responseCode === undefined) throw new SendFailure(`The SMTP server could not be reached (${codeOf(error)}).`);
      throw new SendFailure(`The SMTP server answered ${responseCode} (${codeOf(error)}).`, responseCode >= 500);
    }
  };
}
