import { hash, timingSafeEqual } from 'node:crypto';

/** Tells whether an Authorization header carries the key. Digests are compared, so that timing shows nothing of it. */
export function keyChecker(key: string): (authorization: string | undefined) => boolean {
  const expected = hash('sha256', key, 'buffer');
  return (authorization = '') => {
    const given = /^Bearer +(.+)$/i.exec(authorization)?.[1];
    return given !== undefined && timingSafeEqual(hash('sha256', given, 'buffer'), expected);
  };
}
