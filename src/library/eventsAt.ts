import { anonymous, type Caller, requireSignedIn } from '../access/Caller.js';
import { Busy } from '../errors/RequestError.js';
import { cursorOf, subscribe } from '../events/subscribe.js';
import { outward } from './errors.js';
import type { Event } from './generated.js';
import { callerAt, type Standpoint, tenantAt } from './Standpoint.js';
import type { Books } from './types.js';

export async function* eventsAt(
  standpoint: Standpoint,
  filter: NonNullable<Parameters<Books['events']>[0]>,
): AsyncIterable<Event> {
  let failure: Error | undefined;
  const subscriber = {
    caller: anonymous,
    async reauthenticate(): Promise<Caller> {
      subscriber.caller = await callerAt(standpoint, await tenantAt(standpoint));
      requireSignedIn(subscriber.caller);
      return subscriber.caller;
    },
    dropAsSlow(): void {
      failure = new Busy('The events were not read fast enough: go on from the last cursor.');
    },
  };

  try {
    const { hub, models } = await tenantAt(standpoint);
    await subscriber.reauthenticate();
    for await (const event of subscribe({ hub, outbox: models.outbox }, subscriber, filter)) {
      const { id, type, subject, createdAt } = event;
      yield { id, cursor: cursorOf(event), type, subjectId: subject, createdAt: createdAt.toISOString() };
    }
    if (failure) throw failure;
  } catch (error) {
    if (!standpoint.engine.isClosed) throw outward(error);
  }
}
