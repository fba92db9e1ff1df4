// A server's memory under steady load: node bench/memory.js [minutes]
import { requests } from './support/books.js';
import { withDatabase } from './support/database.js';
import { load } from './support/load.js';
import { Stage } from './support/Stage.js';

await withDatabase(async (uri) => {
  const stage = new Stage(uri);
  const server = await stage.tillbook();
  for (let minute = 1; minute <= Number(process.argv[2] ?? 10); minute++) {
    const { rate, failures } = await load(server, requests.pairs, { clients: 64, seconds: 60 });
    console.log(
      `Minute ${minute}: ${server.residentMegabytes()} MB, ${Math.round(rate)} transfers a second, ${failures} failed`,
    );
  }
  console.log(`Peak: ${server.peakMegabytes()} MB`);
  await stage.stop();
  stage.verify();
});
