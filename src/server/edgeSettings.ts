import ipaddr from 'ipaddr.js';
import { z } from 'zod';

const origin = z
  .string()
  .transform((text) => text.toLowerCase().replace(/\/$/, ''))
  .refine((text) => /^[a-z][\w+.-]*:\/\/[^/*?#@\s]+$/.test(text), 'must be an origin, such as https://shop.example');

const network = z
  .string()
  .refine(
    (text) => ipaddr.isValid(text) || ipaddr.isValidCIDR(text),
    'must be an address, or a range such as 10.0.0.0/8',
  );

/** How the server meets the outside world. `serve` takes these as flags, and the library as options. */
export const edgeForm = z.object({
  corsOrigins: z.array(origin).readonly().default([]),
  trustedProxies: z.array(network).readonly().default([]),
  metricsKey: z.string().trim().optional(),
  userRequestsPerMinute: z.int().min(0).default(3000),
  anonymousRequestsPerMinute: z.int().min(0).default(600),
});

export type EdgeSettings = z.output<typeof edgeForm>;
