// What tenants cost a server: node bench/tenants.js [count]
import { withDatabase } from './support/database.js';
import { ask, spawnTillbook } from './support/server.js';
import { median, millisecondsOf, percentile } from './support/statistics.js';

const slugs = Array.from({ length: Number(process.argv[2] ?? 200) }, (_, index) => `t${index}`);

async function timeEach(what, request) {
  const times = [];
  for (const slug of slugs) times.push(await millisecondsOf(() => request(slug)));
  console.log(`${what}: median ${median(times).toFixed(1)} ms, p99 ${percentile(times, 0.99).toFixed(1)} ms`);
}

await withDatabase(async (uri) => {
  const first = await spawnTillbook(uri);
  await timeEach('tenantCreate', (slug) =>
    ask(first, `mutation { tenantCreate(input: { slug: "${slug}" }) { errors { message } } }`),
  );
  await first.stop();

  const server = await spawnTillbook(uri);
  const read = (slug) => ask(server, '{ account(code: "bank") { id } }', {}, { 'tillbook-tenant': slug });
  for (let count = 0; count < 200; count++) await read('default');
  console.log(`Memory before: ${server.residentMegabytes()} MB`);
  await timeEach('First request', read);
  await timeEach('Second request', read);
  console.log(`Memory with all open: ${server.residentMegabytes()} MB`);
  await server.stop();
});
