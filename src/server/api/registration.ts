import type { FastifyRequest } from 'fastify';
import type { ServerOptions } from '../base/context';

const LOOPBACK = /^(\w+:\/\/)?(localhost|127(\.\d+){3}|\[?::1\]?)(:\d+)?$/;
const PROXY_HEADER = /^(forwarded|via|x-forwarded-.*|x-real-ip|cf-connecting-ip)$/;

/**
 * Behind a proxy every request comes from localhost, so the address proves nothing. `auto` is open only while the
 * server listens on loopback, and only to a request that names a loopback host and shows no sign of a proxy.
 * nginx adds no header by default, but speaks HTTP/1.0.
 */
export function registrationFor(
  { registration, host, trustProxy }: ServerOptions,
  { headers, raw }: FastifyRequest,
): 'open' | 'invite' | 'closed' {
  if (registration !== 'auto') return registration;
  const local = [host, headers.host ?? '', headers.origin ?? host].every((name) => LOOPBACK.test(name));
  return local &&
    !trustProxy &&
    raw.httpVersion !== '1.0' &&
    !Object.keys(headers).some((name) => PROXY_HEADER.test(name))
    ? 'open'
    : 'invite';
}
