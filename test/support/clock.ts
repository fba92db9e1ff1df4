import { afterEach, jest } from '@jest/globals';

const timers = ['Timeout', 'Interval', 'Immediate'].flatMap((name) => [`set${name}`, `clear${name}`]);

afterEach(() => void jest.useRealTimers());

/** Stops this process's wall clock at a time, until the test ends. Timers and deadlines go on as ever. */
export function setClock(time) {
  jest.useFakeTimers({
    now: new Date(time),
    doNotFake: [...timers, 'nextTick', 'queueMicrotask', 'hrtime', 'performance'],
  });
}

export const noon = (day) => `2030-01-${String(day).padStart(2, '0')}T12:00:00.000Z`;
