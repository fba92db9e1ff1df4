import fc from 'fast-check';

// Few names and keys, so that operations often meet.
const account = fc.constantFrom('a', 'b', 'c', 'a', 'b', 'c', 'bank', 'd');
const sku = fc.constantFrom('p', 'q', 'p', 'q', 'r');
const cents = fc.integer({ min: 1, max: 3000 });
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const named = (name, fields) => fc.record({ name: fc.constant(name), key: fc.nat(400).map(String), ...fields });

const fee = fc.record({ to: account, fixed: fc.nat(50), percent: fc.constantFrom(0, 1, 2.5, 50) });
const line = fc.record({ sku, quantity: fc.integer({ min: 1, max: 4 }) });
const payment = fc.record({ account, amount: maybe(fc.integer({ min: 1, max: 600 })) });

export const operation = fc.oneof(
  { weight: 1, arbitrary: named('accountCreate', { code: account, overdraft: fc.nat(500) }) },
  {
    weight: 1,
    arbitrary: named('productCreate', { sku, price: fc.nat(500), stock: fc.nat(20), seller: maybe(account) }),
  },
  { weight: 5, arbitrary: named('transferCreate', { from: account, to: account, amount: cents, fee: maybe(fee) }) },
  {
    weight: 5,
    arbitrary: named('orderCreate', {
      reference: maybe(fc.nat(9).map((n) => `R${n}`)),
      lines: fc.array(line, { minLength: 1, maxLength: 3 }),
      payments: fc.array(payment, { maxLength: 3 }),
    }),
  },
);

export const opening = [
  ...['a', 'b', 'c'].flatMap((code) => [
    { name: 'accountCreate', key: `open ${code}`, code, overdraft: 0 },
    { name: 'transferCreate', key: `fund ${code}`, from: 'bank', to: code, amount: 4000 },
  ]),
  { name: 'productCreate', key: 'p', sku: 'p', price: 250, stock: 25 },
  { name: 'productCreate', key: 'q', sku: 'q', price: 99, stock: 25, seller: 'c' },
];

const euros = (amount) => (amount === undefined ? undefined : (amount / 100).toFixed(2));
const currency = 'EUR';

/** The API's input for each of the model's operations, without the key. */
export const inputs = {
  accountCreate: ({ code, overdraft }) => ({ code, currency, overdraftLimit: euros(overdraft) }),
  productCreate: ({ sku, price, stock, seller }) => ({
    sku,
    name: sku,
    currency,
    price: euros(price),
    stock,
    account: seller,
  }),
  transferCreate: ({ from, to, amount, fee }) => ({
    from,
    to,
    currency,
    amount: euros(amount),
    fee: fee && { ...fee, fixed: euros(fee.fixed) },
  }),
  orderCreate: ({ reference, lines, payments }) => ({
    reference,
    lines,
    currency,
    payments: payments.map(({ account, amount }) => ({ account, amount: euros(amount) })),
  }),
};
