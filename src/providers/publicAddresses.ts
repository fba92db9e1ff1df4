import { lookup, type LookupAddress, type LookupAllOptions } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import { SendFailure } from './Providers.js';

export const PRIVATE_ADDRESS = 'leads to a private address, which needs --allow-private-webhooks';

type Resolve = (
  name: string,
  options: LookupAllOptions,
  done: (error: Error | null, found: LookupAddress[]) => void,
) => void;

const globalIpv6 = ipaddr.parseCIDR('2000::/3');

/** Only ordinary unicast passes: no loopback, private, link-local or reserved range, nor IPv6 that wraps IPv4. */
function isPublicAddress(address: string): boolean {
  const parsed = ipaddr.process(address);
  return parsed.range() === 'unicast' && (parsed.kind() === 'ipv4' || parsed.match(globalIpv6));
}

/** What the URL alone shows. Its parser has already turned such spellings as 0x7f.1 into the usual one. */
export function hasPrivateHost({ hostname }: URL): boolean {
  const host = hostname.replace(/^\[|\]$|\.$/g, '');
  return isIP(host) ? !isPublicAddress(host) : host === 'localhost' || host.endsWith('.localhost');
}

/** Checks the very answer that the socket will connect to, so a name cannot change between check and use. */
export function publicLookup(resolve: Resolve = lookup): LookupFunction {
  return (name, options, done) => {
    resolve(name, { ...options, all: true }, (error, found) => {
      const [first] = error ? [] : found;
      if (!first) done(error ?? new SendFailure('The name has no address.'), '');
      else if (!found.every(({ address }) => isPublicAddress(address)))
        done(new SendFailure(`The URL ${PRIVATE_ADDRESS}.`), '');
      else if (options.all) done(null, found);
      else done(null, first.address, first.family);
    });
  };
}
