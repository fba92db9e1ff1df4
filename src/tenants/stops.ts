export type Stops = (() => Promise<void>)[];

/** Whatever the work starts, it pushes a way to stop. They run when it ends, the last one first. */
export async function withStops<Result>(work: (stops: Stops) => Promise<Result>): Promise<Result> {
  const stops: Stops = [];
  try {
    return await work(stops);
  } finally {
    await stopAll(stops);
  }
}

export async function stopAll(stops: Stops): Promise<void> {
  for (const stop of stops.splice(0).reverse()) await stop();
}
