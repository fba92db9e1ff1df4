import { nested } from './defineCollection.js';

/** The current secret comes first. After a rotation the one before it follows, until it expires. */
export type Secrets = readonly { readonly value: string; readonly expiresAt?: Date }[];

export const secretsField = [nested({ value: String, expiresAt: Date })];

export function validSecrets(secrets: Secrets, now: Date): string[] {
  return secrets.filter(({ expiresAt }) => !expiresAt || expiresAt > now).map(({ value }) => value);
}

export function rotated(secrets: Secrets, value: string, now: Date, graceSeconds: number): Secrets {
  const expiresAt = new Date(now.getTime() + graceSeconds * 1000);
  // With no grace the old one is dropped, or a server whose clock is behind would still take it.
  return [{ value }, ...secrets.slice(0, graceSeconds > 0 ? 1 : 0).map((old) => ({ ...old, expiresAt }))];
}
