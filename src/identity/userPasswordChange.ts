import { z } from 'zod';
import { type Caller, requireUser } from '../access/Caller.js';
import { sendMail } from '../events/sendMessage.js';
import { parseInput } from '../input/parseInput.js';
import { logIn, type Login, type Services, withPassword } from './logins.js';
import { hashPassword } from './passwords.js';
import { newPassword, passwordGuess } from './userFields.js';
import { changeUser, emitForUser } from './users.js';

const changeInput = z.strictObject({ currentPassword: passwordGuess, newPassword });

/** Ends every token of the user, and gives a new one. */
export async function userPasswordChange(
  given: z.input<typeof changeInput>,
  services: Services,
  caller: Caller,
): Promise<Login> {
  const { user: id } = requireUser(caller);
  const input = parseInput(changeInput, given);
  return withPassword(
    services,
    {
      target: id,
      password: input.currentPassword,
      wrong: { message: 'The current password is wrong.', field: ['currentPassword'] },
      whenRight: () => hashPassword(input.newPassword, services.policy.passwordCost),
      loadProfile: (books) => books.profiles.load(id),
    },
    (books, profile, passwordHash) => {
      const user = changeUser(books, id, [], ({ tokenEpoch }) => ({ tokenEpoch: tokenEpoch + 1 }));
      books.profiles.update(profile, { passwordHash });
      emitForUser(books, 'user.password_changed', user);
      // A warning and no mere notification, so a thief who has switched those off cannot hide it.
      sendMail(
        books,
        profile,
        'Your password was changed',
        `The password of ${profile.username} was changed just now.`,
      );
      return logIn(books, user);
    },
  );
}
