import { CloseCode } from 'graphql-ws';
import type { WebSocket } from 'ws';
import { anonymous, type Caller } from '../access/Caller.js';
import type { Subscriber } from '../events/subscribe.js';

/** So that a revoked client is dropped even while no event comes. */
const RECHECK_INTERVAL_MS = 3000;
const TRY_AGAIN_LATER = 1013;

type Socket = Pick<WebSocket, 'close' | 'once'>;

/** The caller on one socket, for as long as their key or token holds. */
export class SocketSubscriber implements Subscriber {
  caller: Caller = anonymous;
  readonly #socket: Socket;
  readonly #authenticate: () => Promise<Caller>;

  constructor(socket: Socket, authenticate: () => Promise<Caller>) {
    this.#socket = socket;
    this.#authenticate = authenticate;
    // A database that is away revokes nobody, and no event is sent without a check of its own.
    const timer = setInterval(() => void Promise.allSettled([this.reauthenticate()]), RECHECK_INTERVAL_MS);
    socket.once('close', () => clearInterval(timer));
  }

  async reauthenticate(): Promise<Caller> {
    this.caller = await this.#authenticate();
    if (this.caller.kind === 'anonymous')
      this.#socket.close(CloseCode.Forbidden, 'The key or token is missing, wrong or ended.');
    return this.caller;
  }

  dropAsSlow(): void {
    this.#socket.close(TRY_AGAIN_LATER, 'Too slow. Subscribe again with the last cursor.');
  }
}
