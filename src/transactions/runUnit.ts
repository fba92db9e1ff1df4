import { OutcomeUnknown } from '../errors/RequestError.js';
import { outsideTransaction } from '../models/sessionGuard.js';
import type { Database } from './Database.js';
import { isTransient, isUnreachable } from './driverErrors.js';
import { type Join, type Limits, runTransaction, type Verdict } from './runTransaction.js';
import type { SessionQueue } from './SessionQueue.js';
import { Unit } from './Unit.js';

/** Where a hook's failure goes. It changes nothing about the transaction, so its caller must not see it. */
type OnHookError = (error: unknown) => void;

/**
 * Runs work in a unit, and in a new one after a conflict. Each attempt's hooks run when its own end is known: those for
 * a rollback before the next attempt, and neither kind after a commit with no answer.
 */
export async function runUnit<Result>(
  database: Database & { readonly onHookError: OnHookError },
  work: (unit: Unit) => Promise<Verdict<Result>>,
  limits: Limits,
): Promise<Result> {
  let latest: { readonly unit: Unit; working?: Promise<unknown> } | undefined;

  async function end(how: 'commit' | 'rollback'): Promise<void> {
    const attempt = latest;
    latest = undefined;
    if (!attempt) return;
    const run = (): Promise<void> => runHooks(attempt.unit.hooks[how], database.onHookError);
    // Work that has timed out may still be making the very thing that its hook is to remove.
    if (attempt.working) void attempt.working.then(run);
    else await run();
  }

  async function attempt(session: SessionQueue, join: Join): Promise<Verdict<Verdict<Result>>> {
    if (latest) await end('rollback');
    const unit = new Unit(session, limits, join);
    const current: typeof latest = (latest = { unit });
    const working = wholeWork(unit, work).finally(() => (current.working = undefined));
    current.working = Promise.allSettled([working]);
    const verdict = await working;
    return { result: verdict, commit: verdict.commit };
  }

  const { result, commit } = await outsideTransaction(() => runTransaction(database, attempt, limits)).catch(
    async (error: unknown) => {
      if (!(error instanceof OutcomeUnknown)) await end('rollback');
      throw error;
    },
  );
  await end(commit ? 'commit' : 'rollback');
  return result;
}

async function wholeWork<Result>(unit: Unit, work: (unit: Unit) => Promise<Verdict<Result>>): Promise<Verdict<Result>> {
  try {
    unit.requireOpen();
    const verdict = await work(unit);
    if (verdict.commit) await unit.finish();
    return verdict;
  } catch (error) {
    // A conflict is tried again, whatever the work has made of its error.
    const { failure } = unit.session;
    throw isTransient(failure) || isUnreachable(failure) ? failure : error;
  }
}

function runHooks(hooks: readonly (() => unknown)[], onError: OnHookError): Promise<void> {
  return outsideTransaction(async () => {
    for (const hook of hooks) await Promise.resolve().then(hook).catch(onError);
  });
}
