export type Stops = (() => Promise<void>)[];

/** Whatever the work starts, it pushes a way to stop. They run when it ends, the last one first. */
export async function withStops<Result>(work: (stops: Stops) => Promise<Result>): Promise<Result> {
  const stops: Stops = [];
  try {
    return await work(stops);
  } finally {
    for (const stop of stops.reverse()) await stop();
  }
}
