import { defineCollection, type Stored } from './defineCollection.js';

/** A user's confidential data. Its `_id` is the user's. */
export interface Profile extends Stored {
  readonly username: string;
  readonly email: string;
  readonly passwordHash: string;
  readonly fullName?: string;
  readonly bio?: string;
  readonly location?: string;
  /** In E.164 form. It is set only by a verification. */
  readonly phone?: string;
}

export const profiles = defineCollection<Profile>({
  name: 'profiles',
  fields: {
    username: String,
    email: String,
    passwordHash: String,
    fullName: String,
    bio: String,
    location: String,
    phone: String,
  },
});
