import { type Span, SpanStatusCode, trace } from '@opentelemetry/api';
import type { Logger } from 'pino';
import { Busy, OutcomeUnknown } from '../errors/RequestError.js';
import type { Metrics } from './Metrics.js';

export type RetryReason = 'conflict' | 'outdated' | 'fault' | 'commit';

/** An operation that has joined a queue. */
export interface Arrival {
  /** On the monotonic clock. */
  readonly at: number;
  readonly span?: Span;
}

export function arrivalNow(): Arrival {
  return { at: performance.now(), span: trace.getActiveSpan() };
}

export interface Telemetry {
  readonly metrics: Metrics;
  readonly logger?: Logger;
  readonly slowTransactionMs: number;
}

/** Reports what happens in one database as metrics, spans and log lines. None of them holds a record's contents. */
export class Monitor {
  readonly metrics: Metrics;
  readonly #telemetry: Telemetry;
  readonly #tenant?: string;
  readonly #tracer = trace.getTracer('tillbook');

  constructor(telemetry: Telemetry, tenant?: string) {
    this.metrics = telemetry.metrics;
    this.#telemetry = telemetry;
    this.#tenant = tenant;
  }

  /** Covers all attempts. A group belongs to no one request, so it has a trace of its own, with links to theirs. */
  transaction<Verdict extends { readonly commit: boolean }>(
    run: (onRetry: (reason: RetryReason) => void) => Promise<Verdict>,
    group?: readonly Arrival[],
  ): Promise<Verdict> {
    const { metrics, logger, slowTransactionMs } = this.#telemetry;
    const startedAt = performance.now();
    let [retries, queueWaitMs] = [0, 0];
    if (group) metrics.groupSize.observe(group.length);
    for (const { at } of group ?? []) {
      metrics.queueWait.observe((startedAt - at) / 1000);
      queueWaitMs = Math.max(queueWaitMs, Math.round(startedAt - at));
    }

    function end(span: Span, outcome: string, tenant?: string): void {
      const durationMs = performance.now() - startedAt;
      metrics.transactions.inc({ outcome });
      metrics.duration.observe(durationMs / 1000);
      span.setAttributes({
        'tillbook.tenant': tenant,
        'tillbook.outcome': outcome,
        'tillbook.retries': retries,
        'tillbook.group_size': group?.length,
        'tillbook.queue_wait_ms': group && queueWaitMs,
      });
      if (outcome === 'busy' || outcome === 'unknown') span.setStatus({ code: SpanStatusCode.ERROR });
      span.end();
      if (durationMs < slowTransactionMs) return;
      const facts = { tenant, outcome, durationMs: Math.round(durationMs), retries, groupSize: group?.length };
      logger?.warn(facts, 'A transaction was slow.');
    }

    const links = group?.flatMap(({ span }) => (span ? { context: span.spanContext() } : []));
    return this.#tracer.startActiveSpan('tillbook.transaction', { root: group !== undefined, links }, async (span) => {
      try {
        const verdict = await run((reason) => {
          retries += 1;
          metrics.retries.inc({ reason });
          span.addEvent('retry', { reason });
        });
        end(span, verdict.commit ? 'committed' : 'aborted', this.#tenant);
        return verdict;
      } catch (error) {
        end(
          span,
          error instanceof OutcomeUnknown ? 'unknown' : error instanceof Busy ? 'busy' : 'aborted',
          this.#tenant,
        );
        throw error;
      }
    });
  }

  /** Takes the time at which each of the outbox's records was made. */
  dispatched(startTime: Date, madeAt: readonly Date[]): void {
    const lags = madeAt.map((time) => Math.max(0, Date.now() - time.getTime()));
    for (const lag of lags) this.metrics.outboxLag.observe(lag / 1000);
    const attributes = { 'tillbook.tenant': this.#tenant, 'tillbook.outbox_lag_ms': Math.max(...lags) };
    this.#tracer.startSpan('tillbook.dispatch', { root: true, startTime, attributes }).end();
  }

  freedOrphans(count: number): void {
    this.metrics.orphans.inc(count);
    this.#telemetry.logger?.warn({ count }, 'Transactions that another process had left open were ended.');
  }
}
