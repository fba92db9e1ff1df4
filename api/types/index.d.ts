export type * from './library/generated.js';
export { openTillbook } from './library/openTillbook.js';
export { type RefusalDetails, TillbookError } from './library/TillbookError.js';
export { transactional, type TransactionalDecorator, type TransactionalOptions } from './library/transactional.js';
export type * from './library/types.js';
export { updateVersioned } from './library/updateVersioned.js';
