import { randomUUID } from 'node:crypto';
import { eventTypesIn } from './database.js';
import { openMall } from './openMall.js';

const goods = { accounts: { buyer: '100.00', other: '100.00' }, products: { lamp: { price: '10.00', stock: 3 } } };
export const part = (tenant, quantity = 1, more = {}) => ({
  tenant,
  currency: 'EUR',
  lines: [{ sku: 'lamp', quantity }],
  ...more,
});
export const buy = (client, parts, key = randomUUID()) => client.attempt('jointOrderCreate', { key, parts });

/** The stock that is reserved, the buyer's balance and held funds, the sales and the orders. */
async function stateOf(seller) {
  const [balance, held] = await seller.funds('buyer');
  const orders = (await seller.all('orders', 'status')).map(({ status }) => status);
  return [(await seller.stockOf('lamp')).reserved, balance, held, await seller.balance('sales:EUR'), ...orders].join(
    ' ',
  );
}
export const UNTOUCHED = '0 100.00 0.00 0.00';
export const SOLD_ONE = '1 90.00 0.00 10.00 PROCESSING';

/** `acme` buys. Every other tenant has granted it the account `buyer`. */
export async function openMarket(settings?) {
  const mall = await openMall(goods, settings);
  for (const seller of [mall.root, mall.globex, mall.remote])
    await seller.must('buyerGrantSet', { buyer: 'acme', account: 'buyer' });
  const states = (...slugs) => Promise.all(slugs.map((slug) => stateOf(mall.root.at(slug))));
  const events = async (slug) =>
    (await eventTypesIn(await mall.modelsOf(slug))).filter((type) => /^(joint_order|grant|order)\./.test(type));
  return { ...mall, states, events, member: await mall.acme.keyWith('joint_orders:write') };
}
