import { expect, test } from '@jest/globals';
import { getIntrospectionQuery, isEnumType, isIntrospectionType, isSpecifiedScalarType } from 'graphql';
import { auditServer } from 'graphql-http';
import { createSchema } from '../../src/resolvers/createSchema.js';
import { failCommands, faults } from '../support/database.js';
import { openShop } from '../support/openShop.js';

test('without the key, introspection works and the books are closed', async () => {
  const shop = await openShop({ accounts: { alice: 1 } });
  const stranger = shop.as('wrong');
  const before = await shop.contents();

  const unsigned = await shop
    .as()
    .post(JSON.stringify({ query: '{ __typename ... { accounts { nodes { code } } } }' }));

  expect(unsigned.status).toBe(401);
  expect(await unsigned.json()).toMatchObject({ data: null, errors: [{ extensions: { code: 'UNAUTHENTICATED' } }] });
  expect((await stranger.transfer('bank', 'alice', 1)).outcome).toBe('UNAUTHENTICATED');
  expect((await stranger.query(getIntrospectionQuery())).__schema.queryType.name).toBe('Query');
  expect(await shop.contents()).toEqual(before);
});

test('an internal error is logged, and masked for the caller', async () => {
  const shop = await openShop();
  await failCommands(shop.connection, ['find'], { times: 1 }, faults.fatal);

  const { errors } = await shop.send('{ account(code: "bank") { id } }');

  expect(errors).toEqual([
    {
      message: "Internal server error. The server's log has the cause.",
      locations: [{ line: 1, column: 3 }],
      path: ['account'],
      extensions: { code: 'INTERNAL_SERVER_ERROR' },
    },
  ]);
  expect(shop.log.map(({ err }) => err.message)).toEqual([expect.stringContaining('failCommand')]);
});

test.each([
  ['{"query":', 400, 'BAD_REQUEST'],
  ['{}', 400, 'BAD_REQUEST'],
  ['{"query":"{"}', 400, 'GRAPHQL_PARSE_FAILED'],
  ['{"query":"{ nothing }"}', 400, 'GRAPHQL_VALIDATION_FAILED'],
])('the body %s gets a %i with the code %s', async (body, status, code) => {
  const response = await (await openShop()).post(body);

  expect([response.status, (await response.json()).errors[0].extensions.code]).toEqual([status, code]);
});

test('/readyz follows the database, and /healthz does not', async () => {
  const shop = await openShop();
  const statuses = () =>
    Promise.all(['healthz', 'readyz'].map(async (path) => (await fetch(`${shop.origin}/${path}`)).status));

  expect(await statuses()).toEqual([200, 200]);
  await failCommands(shop.connection, ['ping'], 'alwaysOn', faults.fatal);
  expect(await statuses()).toEqual([200, 503]);
});

test('a request leaves no session open', async () => {
  const shop = await openShop({ accounts: { alice: 1 }, products: { lamp: { price: 1, stock: 1 } } });

  await shop.order({ lamp: 1 }, [{ account: 'alice' }]);
  await shop.order({ lamp: 1 });
  await shop.balances();

  expect(shop.connection.getClient().s.activeSessions.size).toBe(0);
});

test('every type, field and enum value has a description', () => {
  const types = Object.values(createSchema().getTypeMap()).filter(
    (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type),
  );
  const membersOf = (type) => (isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {}));

  const bare = types.flatMap((type) =>
    [type, ...membersOf(type)].filter((part) => !part.description).map((part) => `${type}.${part.name}`),
  );

  expect(bare).toEqual([]);
});

test('a null where a variable has a default is the fault of the caller, and is not masked', async () => {
  const shop = await openShop();

  for (const query of [
    'query($v: String = "a") { account(code: $v) { id } }',
    'query($v: Boolean = true) { me @skip(if: $v) { id } }',
    'mutation($v: String = "a") @atomic { accountCreate(input: { code: $v, currency: "EUR" }) { replayed } }',
  ]) {
    expect((await shop.send(query, { v: null })).errors[0].extensions.code).toBe('BAD_USER_INPUT');
  }
  expect(await shop.outcomeOf('subscription { events { id } }')).toBe('BAD_USER_INPUT');
  expect(shop.log).toEqual([]);
});

test("graphql-http's audit fails only what Apollo waives", async () => {
  const shop = await openShop();
  const fetchFn = (url, init = {}) =>
    fetch(url, { ...init, headers: { ...init.headers, 'apollo-require-preflight': 'true' } });

  const results = await auditServer({ url: `${shop.origin}/graphql`, fetchFn });

  expect(results.length).toBeGreaterThan(55);
  expect(
    results
      .filter(({ status }) => status !== 'ok')
      .map(({ id }) => id)
      .sort(),
  ).toEqual(['572B', '7B9B', 'FDE2']);
});

test('only the listed origins pass CORS, and a request that needs no preflight is refused', async () => {
  const allowed = async (shop, origin) => {
    const headers = {
      origin,
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'authorization',
    };
    const preflight = await fetch(`${shop.origin}/graphql`, { method: 'OPTIONS', headers });
    const answer = await shop.post('{"query":"{ __typename }"}', { origin });
    return [preflight, answer].map((each) => each.headers.get('access-control-allow-origin'));
  };
  expect(await allowed(await openShop(), 'https://shop.example')).toEqual([null, null]);
  const shop = await openShop({ edge: { corsOrigins: ['https://Shop.example:443/'] } });

  expect(await allowed(shop, 'https://shop.example')).toEqual(Array(2).fill('https://shop.example'));
  expect(await allowed(shop, 'https://shop.example.evil.test')).toEqual([null, null]);
  const simple = await fetch(`${shop.origin}/graphql?query={__typename}`);
  expect([simple.status, (await simple.json()).errors[0].message]).toEqual([400, expect.stringContaining('CSRF')]);
  expect((await shop.post('{"query":"{ __typename }"}', { 'content-type': 'text/plain' })).status).toBe(400);
});

test.each([
  [{ corsOrigins: ['*'] }, 'must be an origin'],
  [{ corsOrigins: ['https://shop.example/cart'] }, 'must be an origin'],
  [{ trustedProxies: ['8080'] }, 'must be an address'],
  [{ trustedProxies: ['0.0.0.0/0'] }, 'must not be every address'],
])('the setting %j is refused', async (edge, message) => {
  await expect(openShop({ edge })).rejects.toThrow(message);
});
