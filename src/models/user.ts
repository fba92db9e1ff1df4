import { defineCollection, nested, type Stored } from './defineCollection.js';

export interface UserSettings {
  readonly theme: string;
  readonly emailNotifications: boolean;
  readonly language: string;
}

/** Nothing here tells who the person is, so it can outlive their erasure. The rest is in their Profile. */
export interface User extends Stored {
  /** The names of their roles. */
  readonly roles: readonly string[];
  readonly settings: UserSettings;
  /** A token counts only while it has this number, so raising it ends them all. */
  readonly tokenEpoch: number;
  readonly erasedAt?: Date;
  readonly createdAt: Date;
}

export const users = defineCollection<User>({
  name: 'users',
  fields: {
    roles: [String],
    settings: nested({ theme: String, emailNotifications: Boolean, language: String }),
    tokenEpoch: Number,
    erasedAt: Date,
    createdAt: Date,
  },
});
