import { z } from 'zod';
import { defineOperation, usersOnly } from '../books/defineOperation.js';
import { withNullsRemoving } from '../input/optional.js';
import { profileFields } from './userFields.js';
import { changeUser, emitForUser, loadUserAndProfile } from './users.js';

export const profileUpdate = defineOperation({
  name: 'profileUpdate',
  access: usersOnly,
  input: z.strictObject(profileFields),

  load: (books, _input, { user }) => loadUserAndProfile(books, user),

  decide(books, changes, caller) {
    const user = changeUser(books, caller.user, []);
    books.profiles.update(books.profiles.get(user._id), withNullsRemoving(changes));
    emitForUser(books, 'user.updated', user);
    return { user };
  },
});
