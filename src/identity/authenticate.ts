import { anonymous, type Caller } from '../access/Caller.js';
import { type Permission, permissionsOf } from '../access/permissions.js';
import type { Models } from '../models/bindModels.js';
import { validSecrets } from '../models/secrets.js';
import { hashSecret, secretPrefixes } from './secrets.js';

/** Nothing is cached, so a revocation or a changed role holds on every server from the next request. */
export function authenticate(models: Models, secret: string): Promise<Caller> {
  if (secret.startsWith(secretPrefixes.apiKey)) return callerWithKey(models, hashSecret(secret));
  if (secret.startsWith(secretPrefixes.token)) return callerWithToken(models, hashSecret(secret));
  return Promise.resolve(anonymous);
}

async function callerWithKey(models: Models, hash: string): Promise<Caller> {
  const key = await models.apiKeys.findOne({ 'secrets.value': hash }).lean();
  if (!key || !validSecrets(key.secrets, new Date()).includes(hash)) return anonymous;
  return { kind: 'key', permissions: await readPermissions(models, [key.role]) };
}

async function callerWithToken(models: Models, hash: string): Promise<Caller> {
  const token = await models.tokens.findOne({ _id: hash, expiresAt: { $gt: new Date() } }).lean();
  const user = token && (await models.users.findOne({ _id: token.user, tokenEpoch: token.epoch }).lean());
  if (!user) return anonymous;
  return { kind: 'user', user: user._id, token: hash, permissions: await readPermissions(models, user.roles) };
}

async function readPermissions(models: Models, roles: readonly string[]): Promise<Set<Permission>> {
  return permissionsOf(roles.length > 0 ? await models.roles.find({ name: { $in: [...roles] } }).lean() : []);
}
