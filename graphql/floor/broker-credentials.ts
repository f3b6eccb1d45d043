import type { BrokerCredentials } from '@/domain/floor/devices/transport';
import { builder } from '../kit/builder';

export const CredentialsType = builder.objectRef<BrokerCredentials>('BrokerCredentials').implement({
  description: "All that a device or a site's bridge needs to connect to the broker. It is shown once.",
  fields: (t) => ({
    url: t.exposeString('url', { description: 'The five fields that follow, as one AMQP URL.' }),
    host: t.exposeString('host', { description: "The broker's host." }),
    port: t.exposeInt('port', { description: "The broker's port." }),
    virtualHost: t.exposeString('virtualHost', { description: 'The virtual host.' }),
    username: t.exposeString('username', { description: 'Its own user.' }),
    password: t.exposeString('password', { description: "That user's password." }),
    exchange: t.exposeString('exchange', { description: 'Where it publishes.' }),
    routingKeyPrefix: t.exposeString('routingKeyPrefix', {
      description: 'What its routing keys begin with.',
    }),
    queue: t.exposeString('queue', { description: 'Where it finds its actions and settings.' }),
  }),
});
