export function times(count, make) {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** How many answers had each outcome. */
export function tally(answers) {
  const counts = {};
  for (const { outcome } of answers) counts[outcome] = (counts[outcome] ?? 0) + 1;
  return counts;
}

/** Waits for a state that is sure to come, and gives what showed it. */
export async function eventually(isReached) {
  for (let tries = 0; tries < 1000; tries++) {
    const reached = await isReached();
    if (reached) return reached;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  throw new Error(`Never became true: ${isReached}`);
}
