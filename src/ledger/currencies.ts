import { quote } from '../errors/messages.js';
import { type FieldPath, Refusal } from '../errors/Refusal.js';
import type { Denominated } from '../models/defineCollection.js';
import { isoCurrencies } from '../money/isoCurrencies.js';

export function requireCurrency(code: string): Denominated {
  const found = isoCurrencies.get(code);
  if (found) return found;
  throw new Refusal('NOT_FOUND', `There is no currency ${quote(code)}. Use an ISO 4217 code such as EUR.`, [
    'currency',
  ]);
}

/** `what` names the record in the message. */
export function requireSameCurrency(record: Denominated, expected: Denominated, what: string, field: FieldPath): void {
  if (record.currency !== expected.currency) {
    throw new Refusal('CURRENCY_MISMATCH', `${what} is in ${record.currency}, not ${expected.currency}.`, field);
  }
}
