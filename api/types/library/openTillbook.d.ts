import type { Tillbook, TillbookOptions } from './types.js';
/** Opens the books, making or migrating their databases if need be, and starts the workers. */
export declare function openTillbook(options: TillbookOptions): Promise<Tillbook>;
