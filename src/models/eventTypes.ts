export const eventTypes = [
  'account.created',
  'account.updated',
  'transfer.created',
  'hold.created',
  'hold.captured',
  'hold.released',
  'hold.expired',
  'currency.created',
  'commission.updated',
  'product.created',
  'product.updated',
  'product.stock_changed',
  'warehouse.created',
  'order.created',
  'order.paid',
  'order.shipped',
  'order.cancelled',
  'order.expired',
  'order.refunded',
  'order.settled',
  'payment.pending',
  'payment.requires_action',
  'payment.cancel_requested',
  'payment.succeeded',
  'payment.failed',
  'payment.cancelled',
  'refund.pending',
  'refund.succeeded',
  'refund.failed',
  'joint_order.pending',
  'joint_order.placed',
  'joint_order.abandoned',
  'grant.updated',
  'grant.revoked',
  'user.created',
  'user.updated',
  'user.erased',
  'user.cart_changed',
  'user.logged_in',
  'user.logged_out',
  'user.password_changed',
  'user.phone_code_requested',
  'user.phone_verified',
  'role.updated',
  'api_key.created',
  'api_key.rotated',
  'api_key.revoked',
  'webhook.created',
  'webhook.rotated',
  'webhook.deleted',
] as const;

export type EventType = (typeof eventTypes)[number] | `app.${string}`;

export function isAppEventType(type: string): type is `app.${string}` {
  return /^app\.[a-z0-9_.]{1,60}$/.test(type);
}

export function isEventType(type: string): type is EventType {
  return (eventTypes as readonly string[]).includes(type) || isAppEventType(type);
}
