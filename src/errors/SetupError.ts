/** A problem that the operator can mend. Its message is one line: the cause, then the remedy. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}
