// Writes the resolver types from the SDL. With --check it only fails when the committed file is out of date.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { codegen } from '@graphql-codegen/core';
import * as typescript from '@graphql-codegen/typescript';
import * as resolvers from '@graphql-codegen/typescript-resolvers';
import { parse } from 'graphql';

const folder = new URL('../src/schema/', import.meta.url);
const target = new URL('generated.ts', folder);

/** What a resolver of each type receives as its parent. */
const mappers = {
  Account: '../models/account.js#Account',
  ApiKey: '../models/apiKey.js#ApiKey',
  BuyerGrant: '../models/buyerGrant.js#BuyerGrant',
  CartLine: '../models/cart.js#CartLine',
  Commission: '../models/commission.js#Commission',
  Delivery: '../models/delivery.js#Delivery',
  Event: '../events/OutboxStream.js#PlacedEvent',
  Entry: '../models/entry.js#Entry',
  Hold: '../models/hold.js#Hold',
  JointOrder: '../models/jointOrder.js#JointOrder',
  JointOrderPart: '../models/jointOrder.js#JointOrderPart',
  Money: '../money/amounts.js#Money',
  Order: '../models/order.js#Order',
  OrderLine: '../shop/orderLines.js#PricedLine',
  Party: '../ledger/parties.js#Party',
  Payment: '../models/payment.js#Payment',
  Product: '../models/product.js#Product',
  Refund: '../models/refund.js#Refund',
  StockMovement: '../models/movement.js#Movement',
  Tenant: '../models/tenantEntry.js#TenantEntry',
  Transfer: '../models/transfer.js#Transfer',
  TransferBatchPayload: '../ledger/transferBatch.js#Batch',
  User: '../models/user.js#User',
  Webhook: '../models/webhook.js#Webhook',
};

const sdl = readdirSync(folder)
  .filter((name) => name.endsWith('.graphql'))
  .sort()
  .map((name) => readFileSync(new URL(name, folder), 'utf8'));

const types = await codegen({
  filename: 'generated.ts',
  schema: parse(sdl.join('\n')),
  documents: [],
  plugins: [{ typescript: {} }, { resolvers: {} }],
  pluginMap: { typescript, resolvers },
  config: {
    mappers,
    mapperTypeSuffix: 'Record',
    enumsAsTypes: true,
    useTypeImports: true,
    useIndexSignature: false,
    immutableTypes: true,
    disableDescriptions: true,
    maybeValue: 'T | null | undefined',
    scalars: { Decimal: { input: 'string | number', output: 'string' }, DateTime: 'Date', JSON: 'unknown' },
  },
});
const text = `// Generated from the SDL by \`npm run generate\`. Do not edit.\n${types}`;

if (!process.argv.includes('--check')) {
  writeFileSync(target, text);
} else if (readFileSync(target, 'utf8') !== text) {
  console.error('src/schema/generated.ts is out of date. Run `npm run generate`.');
  process.exit(1);
}
