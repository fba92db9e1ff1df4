import type { IndexDefinition, IndexOptions } from 'mongoose';

/** What a card payment and a card refund keep of their dealings with the gateway. */
export interface GatewayTask {
  readonly gatewayId?: string;
  /** When a worker next asks the gateway. Only while the result is open. */
  readonly dueAt?: Date;
  /** How often a worker has asked. */
  readonly checks?: number;
}

export const gatewayTaskFields = { gatewayId: String, dueAt: Date, checks: Number };

export const dueTasksIndex: [IndexDefinition, IndexOptions] = [{ dueAt: 1 }, { sparse: true }];
