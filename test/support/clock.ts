import { mock } from 'node:test';
import { afterEach } from '@jest/globals';

afterEach(() => mock.timers.reset());

/** Stops this process's wall clock at a time, until the test ends. Timers and deadlines go on as ever. */
export function setClock(time) {
  mock.timers.reset();
  mock.timers.enable({ apis: ['Date'], now: new Date(time).getTime() });
}

export const noon = (day) => `2030-01-${String(day).padStart(2, '0')}T12:00:00.000Z`;
