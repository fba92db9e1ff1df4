import type { Books } from '../books/Books.js';
import { type FieldPath, Refusal } from '../errors/Refusal.js';
import { hashSecret } from './secrets.js';

const MAX_ATTEMPTS = 10;
const WINDOW_MS = 15 * 60_000;

export class RateLimited extends Refusal {
  override readonly name = 'RateLimited';

  constructor(
    readonly retryAt: Date,
    field: FieldPath,
  ) {
    super(
      'RATE_LIMITED',
      `There were ${MAX_ATTEMPTS} attempts in 15 minutes. Try again at ${retryAt.toISOString()}.`,
      field,
    );
  }
}

export function loadAttempts(books: Books, name: string): Promise<unknown> {
  return books.throttles.load(hashSecret(name));
}

/** Counts an attempt, or refuses it. Two first attempts insert the same id, so even those conflict. */
export function countAttempt(books: Books, name: string, field: FieldPath): void {
  const _id = hashSecret(name);
  const stored = books.throttles.find(_id);
  const recent = stored?.attempts.filter((time) => endOfWindow(time) > books.now) ?? [];
  const oldest = recent.at(-MAX_ATTEMPTS);
  if (oldest) throw new RateLimited(endOfWindow(oldest), field);

  const changes = { attempts: [...recent, books.now], expiresAt: endOfWindow(books.now) };
  if (stored) books.throttles.update(stored, changes);
  else books.throttles.insert({ _id, ...changes });
}

export function forgetAttempts(books: Books, name: string): void {
  const stored = books.throttles.find(hashSecret(name));
  if (stored) books.throttles.delete(stored);
}

export function endOfWindow(start: Date): Date {
  return new Date(start.getTime() + WINDOW_MS);
}
