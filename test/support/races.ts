import { describe } from '@jest/globals';
import { times } from './counting.js';
import { openShop } from './openShop.js';
import { secondServer } from './tillbook.js';

/** Declares the tests twice: with every call on one server, and with the calls alternating between two. */
export function describeRaces(declareTests) {
  describe.each([
    ['one server', (shop) => shop],
    ['two server processes', secondServer],
  ])('on %s', (_name, otherServer) => {
    declareTests(async (contents) => {
      const shop = await openShop(contents);
      const servers = [shop, await otherServer(shop)];
      const race = (count, call) => Promise.all(times(count, (index) => call(servers[index % 2], index)));
      return { shop, race };
    });
  });
}
