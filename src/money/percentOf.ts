import { type Decimal, partsOf } from './decimal.js';

/** Rounds half to even, so that many commissions lean neither way. Neither argument is negative. */
export function percentOf(minorUnits: bigint, percent: Decimal): bigint {
  const { units, scale } = partsOf(percent);
  const divisor = 100n * 10n ** BigInt(scale);
  const quotient = (minorUnits * units) / divisor;
  const twiceRemainder = 2n * ((minorUnits * units) % divisor);
  const roundsUp = twiceRemainder > divisor || (twiceRemainder === divisor && quotient % 2n === 1n);
  return roundsUp ? quotient + 1n : quotient;
}
