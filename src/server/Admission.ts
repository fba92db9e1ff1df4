import { pipeline, type Readable, Transform } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Busy } from '../errors/RequestError.js';
import { BodyTooLarge } from '../limits/PastLimit.js';
import { Quota } from '../limits/Quota.js';
import type { Metrics } from '../telemetry/Metrics.js';

export const MAX_BODY_BYTES = 8 * 2 ** 20;
/** Bodies up to this size are bounded by their number alone, so that large ones cannot crowd them out. */
const SMALL_BODY_BYTES = 2 ** 14;
const MAX_BYTES_UNDER_WAY = 64 * 2 ** 20;
const MAX_REQUESTS = 4000;
const MAX_REQUESTS_PER_TENANT = 2000;

/** Bounds the requests under way, in number and in bytes. One too many is answered BUSY at once. */
export class Admission {
  readonly #requests = new Quota(MAX_REQUESTS, MAX_REQUESTS_PER_TENANT);
  readonly #bytes = new Quota(MAX_BYTES_UNDER_WAY);
  readonly #metrics: Metrics;
  readonly #work = new WeakMap<FastifyRequest, Promise<unknown>>();
  #isClosed = false;

  constructor(metrics: Metrics) {
    this.#metrics = metrics;
  }

  get isIdle(): boolean {
    return this.#requests.taken === 0;
  }

  close(): void {
    this.#isClosed = true;
  }

  /** Before the body is read. Gives the stream to read it from. */
  admitBody(request: FastifyRequest, reply: FastifyReply, body: Readable): Readable {
    if (this.#isClosed) throw new Busy('The server is stopping.');
    const length = Number(request.headers['content-length'] ?? 0);
    const isChunked = request.headers['transfer-encoding'] !== undefined;
    if (length > MAX_BODY_BYTES) throw new BodyTooLarge(MAX_BODY_BYTES);
    if (length <= SMALL_BODY_BYTES && !isChunked) return body;

    const returns: (() => void)[] = [];
    const reserve = (bytes: number): Busy | undefined => {
      const giveBack = this.#bytes.take(bytes);
      if (giveBack) returns.push(giveBack);
      return giveBack ? undefined : new Busy('Too many large requests are under way.');
    };
    // The work goes on, and keeps the body, when its caller has hung up.
    reply.raw.once('close', () => {
      void Promise.allSettled([this.#work.get(request)]).then(() => returns.forEach((giveBack) => giveBack()));
    });

    if (isChunked) return metered(body, reserve);
    const refusal = reserve(length);
    if (refusal) throw refusal;
    return body;
  }

  async run<Result>(
    request: FastifyRequest,
    tenant: string,
    answer: () => Result | PromiseLike<Result>,
  ): Promise<Result> {
    const giveBack = this.#requests.take(1, tenant);
    if (!giveBack) throw new Busy('Too many requests are under way.');
    this.#metrics.requests.inc();
    try {
      const work = Promise.resolve(answer());
      this.#work.set(request, work);
      return await work;
    } finally {
      giveBack();
      this.#metrics.requests.dec();
    }
  }
}

/** For a body of unknown length. After a refusal the rest is dropped, since many clients read nothing until it is sent. */
function metered(body: Readable, reserve: (bytes: number) => Error | undefined): Readable {
  let length = 0;
  let refusal: Error | undefined;
  const meter = new Transform({
    transform(chunk: Buffer, _encoding, done): void {
      length += chunk.length;
      if (length > MAX_BODY_BYTES) refusal = new BodyTooLarge(MAX_BODY_BYTES);
      else if (length > SMALL_BODY_BYTES) refusal ??= reserve(chunk.length);
      done(null, refusal ? undefined : chunk);
    },
    flush: (done) => done(refusal),
  });
  return pipeline(body, meter, () => undefined);
}
