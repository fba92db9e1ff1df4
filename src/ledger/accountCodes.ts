import { code } from '../input/text.js';

const SALES = 'sales:';
const SYSTEM = 'system:';
const reservedPrefixes = [SALES, SYSTEM, 'user:'];

export function salesAccountCode(currency: string): string {
  return SALES + currency;
}

export function escrowAccountCode(currency: string): string {
  return `${SYSTEM}escrow:${currency}`;
}

export function isServersOwn(code: string): boolean {
  return reservedPrefixes.some((prefix) => code.startsWith(prefix));
}

/** The code of an account that a caller opens. */
export const newAccountCode = code.refine(
  (value) => !isServersOwn(value),
  `must not start with ${reservedPrefixes.map((prefix) => `"${prefix}"`).join(' or ')}, which are the server's own`,
);

/** The code of an account that a caller acts on. Were escrow among them, a part payment might not be there to return. */
export const accountCode = code.refine(
  (value) => !value.startsWith(SYSTEM),
  `must not name a "${SYSTEM}" account, which only the server may use`,
);
