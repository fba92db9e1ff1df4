import { defineCollection, type Stored } from './defineCollection.js';

/** A username or an email that is taken. The primary index keeps each unique. */
export interface Claim extends Stored {
  readonly user: string;
}

export const claims = defineCollection<Claim>({ name: 'claims', fields: { user: String } });

/** The same for every letter case. Going through capitals also joins such pairs as "ß" and "ss". */
export function claimId(kind: 'username' | 'email', value: string): string {
  return `${kind}/${value.normalize('NFKC').toLowerCase().toUpperCase().toLowerCase()}`;
}
