import type { FastifyInstance } from 'fastify';
import { reasonOf } from '../errors/messages.js';
import type { Tenant } from '../tenants/Tenant.js';

/**
 * A webhook is only a reason to ask the gateway, and its contents decide nothing. So it may come twice, late, or before
 * the gateway's own answer.
 */
export async function addGatewayRoute(
  app: FastifyInstance,
  { providers: { gateway }, cardDesk }: Tenant,
): Promise<void> {
  if (!gateway?.readWebhook || !cardDesk) return;
  await app.register((scope, _options, done) => {
    // The signature is over the very bytes.
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, parsed) => parsed(null, body));
    scope.post<{ Body: Buffer }>('/webhooks/cards', async (request, reply) => {
      let subject: string | undefined;
      try {
        subject = gateway.readWebhook?.(request.body, request.headers);
      } catch (error) {
        return reply.code(400).send({ error: reasonOf(error) });
      }
      if (subject !== undefined) await cardDesk.settle(subject);
      return { received: true };
    });
    done();
  });
}
