import type { Tillbook } from './types.js';

/** The one thing that is global. A decorator has no other way to the books. */
export const openTillbooks = new Set<Tillbook>();
