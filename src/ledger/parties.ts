import { quote } from '../errors/messages.js';
import { type FieldPath, Refusal } from '../errors/Refusal.js';

/** One side of a posting. */
export interface Party {
  readonly code: string;
}

export function requireTwoParties(from: string, to: string, field: FieldPath): void {
  if (from === to) {
    throw new Refusal('INVALID_INPUT', `The account ${quote(from)} cannot pay itself. Name another account.`, field);
  }
}
