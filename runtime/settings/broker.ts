import type { ManagementSettings } from '@/device-bridge/rabbitmq/management';
import type { OutboundPolicy } from '@/domain/resources/outbound/policy';
import { type Party, partyNamed, virtualHostOf } from '@/model/devices/routing-keys';
import { Refusal } from '@/model/errors';
import { type Environment, readOutboundPolicy } from './settings';

export interface BrokerSettings {
  url: string;
  publicUrl: string;
  management: ManagementSettings;
}

const WITHOUT_BROKER = 'AMQP devices and sites need a broker';

// Not link-local addresses, where a cloud's metadata service is.
const PRIVATE_NETWORKS = '10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 100.64.0.0/10 127.0.0.0/8 fc00::/7 ::1';

function readAmqpUrl(name: string, text: string): URL {
  const url = URL.parse(text);
  try {
    if (url?.hostname && /^amqps?:$/.test(url.protocol) && decodeURIComponent(url.href)) return url;
  } catch {
    // A stray % sign, which is refused below.
  }
  throw new Refusal(
    'BAD_INPUT',
    `${name} must be an address such as amqps://user:password@broker.example.com/millrace.`,
  );
}

function readManagementUrl({ AMQP_MANAGEMENT_URL: text }: Environment, { protocol, hostname }: URL): string {
  if (!text) return protocol === 'amqps:' ? `https://${hostname}:15671` : `http://${hostname}:15672`;
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol)) return url.origin + url.pathname.replace(/(\/api)?\/*$/, '');
  throw new Refusal(
    'BAD_INPUT',
    'AMQP_MANAGEMENT_URL must be an address such as https://broker.example.com:15671.',
  );
}

/** Where the broker is, or why there is none. */
export function readBroker(env: Environment): BrokerSettings | { unavailableReason: string } {
  if (!env.AMQP_URL || env.AMQP_URL === 'none') {
    const cause =
      env.MILLRACE_AMQP_UNAVAILABLE ??
      'and this installation has none; an operator can name one in AMQP_URL.';
    return { unavailableReason: `${WITHOUT_BROKER}, ${cause}` };
  }
  const url = readAmqpUrl('AMQP_URL', env.AMQP_URL);
  const { protocol, host } = env.AMQP_PUBLIC_URL ? readAmqpUrl('AMQP_PUBLIC_URL', env.AMQP_PUBLIC_URL) : url;
  const virtualHost = virtualHostOf(url);
  return {
    url: url.href,
    publicUrl: `${protocol}//${host}/${encodeURIComponent(virtualHost)}`,
    management: {
      url: readManagementUrl(env, url),
      username: decodeURIComponent(url.username) || 'guest',
      password: decodeURIComponent(url.password) || 'guest',
      virtualHost,
    },
  };
}

/** The site whose credentials `AMQP_URL` holds, if it holds a site's. */
export function readSite({ AMQP_URL: text }: Environment): { site: Party; url: string } | undefined {
  if (!text || text === 'none') return undefined;
  const url = readAmqpUrl('AMQP_URL', text);
  const party = partyNamed(url.username);
  if (party?.kind === 'device')
    throw new Refusal('BAD_INPUT', "AMQP_URL holds a device's credentials, and a bridge needs a site's.");
  return party && { site: party, url: url.href };
}

/** A site's bridge is there to dial its own network. Its operator can narrow that, or add to it. */
export function readSitePolicy({ MILLRACE_ALLOW_HOSTS }: Environment): OutboundPolicy {
  return readOutboundPolicy({ MILLRACE_ALLOW_HOSTS: MILLRACE_ALLOW_HOSTS || PRIVATE_NETWORKS });
}
