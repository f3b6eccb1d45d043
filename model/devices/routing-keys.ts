export const EXCHANGE = 'millrace.devices';

/** Who has a user on the broker: a device that speaks AMQP itself, or a site's bridge. */
export interface Party {
  kind: 'device' | 'site';
  id: string;
}

const ID = '[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}';
const USERNAME = new RegExp(`^(device|site)-(${ID})$`);
const ROUTING_KEY = new RegExp(`^(device|site)s\\.(${ID})\\.(.*)$`, 's');

export function usernameOf({ kind, id }: Party): string {
  return `${kind}-${id}`;
}

export function partyNamed(username: string): Party | undefined {
  const [, kind, id] = USERNAME.exec(username) ?? [];
  return id ? { kind: kind as Party['kind'], id } : undefined;
}

/** What all of a party's routing keys begin with. It is also the name of the queue that it reads. */
export function prefixOf({ kind, id }: Party): string {
  return `${kind}s.${id}`;
}

/** `topic` is such as `events.tagread`. */
export function routingKey(party: Party, topic: string): string {
  return `${prefixOf(party)}.${topic}`;
}

export function readRoutingKey(key: string): { party: Party; topic: string } | undefined {
  const [, kind, id, topic = ''] = ROUTING_KEY.exec(key) ?? [];
  return id ? { party: { kind: kind as Party['kind'], id }, topic } : undefined;
}

/** The queue in which an organization's messages wait. Each has its own, so that one's flood holds up no other. */
export function intakeQueue(organizationId: string): string {
  return `millrace.intake.${organizationId}`;
}

export function virtualHostOf(url: URL): string {
  return decodeURIComponent(url.pathname.slice(1)) || '/';
}
