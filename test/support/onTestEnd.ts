import { afterAll, afterEach } from '@jest/globals';

function cleanUpsFor(hook) {
  const cleanUps = [];
  hook(async () => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  });
  return (cleanUp) => void cleanUps.push(cleanUp);
}

/** Each takes a function to run at that end. The last one given runs first. */
export const onTestEnd = cleanUpsFor(afterEach);
export const onFileEnd = cleanUpsFor(afterAll);
