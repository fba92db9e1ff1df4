import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { openShop } from '../support/openShop.js';
import { Model } from './Model.js';
import { inputs, opening, operation } from './operations.js';

/** Some steps send an earlier operation again. */
const steps = fc.array(fc.oneof({ weight: 9, arbitrary: operation }, { weight: 1, arbitrary: fc.nat() }), {
  minLength: 50,
  maxLength: 70,
});

async function expectSameState(shop, { state }) {
  const accounts = await shop.all('accounts', 'code balance { minorUnits }');
  const products = await shop.all('products', 'sku stock { onHand reserved }');
  expect(accounts.map(({ code, balance }) => [code, Number(balance.minorUnits)])).toEqual(
    Object.entries(state.accounts).map(([code, { balance }]) => [code, balance]),
  );
  expect(products).toEqual(
    Object.entries(state.products).map(([sku, { onHand, reserved }]) => ({ sku, stock: { onHand, reserved } })),
  );
  await shop.expectBooksToBalance();
}

test('random operations have the outcomes and effects that a simple model gives them', async () => {
  const seen = new Set();

  const property = fc.asyncProperty(steps, async (generated) => {
    const [shop, model, sent] = [await openShop(), new Model(), []];
    for (const step of [...opening, ...generated]) {
      const next = typeof step === 'number' ? sent[step % sent.length] : step;
      sent.push(next);
      const { outcome } = await shop.attempt(next.name, { key: next.key, ...inputs[next.name](next) });
      expect({ next, outcome }).toEqual({ next, outcome: model.apply(next) });
      seen.add(outcome).add(`${next.name} ${outcome}`);
    }
    await expectSameState(shop, model);
  });
  await fc.assert(property, { seed: 20_260_101, numRuns: 12, endOnFailure: true });

  // The run must have reached every rule, or it proves little.
  const refusals = [
    'KEY_REUSED',
    'INVALID_INPUT',
    'NOT_FOUND',
    'ALREADY_EXISTS',
    'INSUFFICIENT_FUNDS',
    'OUT_OF_STOCK',
    'AMOUNT_EXCEEDED',
  ];
  const expected = [...Object.keys(inputs).map((name) => `${name} OK`), 'REPLAYED', ...refusals];
  expect(expected.filter((outcome) => !seen.has(outcome))).toEqual([]);
}, 120_000);
