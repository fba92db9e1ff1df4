import { list, optionalList } from '../input/optional.js';
import { oneOf } from '../input/text.js';
import { isEventType } from '../models/eventTypes.js';

/** Absent for all types. A misspelt one is refused, since it would only ever give silence. */
export const eventTypesInput = optionalList(list(oneOf(isEventType, 'eventTypes'), 0, 100));
