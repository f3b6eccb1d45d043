import { expect, test } from 'vitest';
import { blockedReason } from '@/domain/resources/outbound/policy';
import { readBrokerListening } from '../supervisor/rabbitmq';
import { readBroker, readSite, readSitePolicy } from './broker';

const ID = '0b0e7a3c-5f0d-4c55-9a53-0c6f1d2e8b41';

test("an external broker needs only its address, and devices are never given the operator's password", () => {
  expect(readBroker({ AMQP_URL: 'amqps://ops:p%40ss@broker.example.com/plant%2F1' })).toMatchObject({
    publicUrl: 'amqps://broker.example.com/plant%2F1',
    management: {
      url: 'https://broker.example.com:15671',
      username: 'ops',
      password: 'p@ss',
      virtualHost: 'plant/1',
    },
  });
  expect(
    readBroker({
      AMQP_URL: 'amqp://ops:secret@rabbit:5672',
      AMQP_PUBLIC_URL: 'amqps://ops:secret@mq.example.com:443',
      AMQP_MANAGEMENT_URL: 'http://proxy/rabbit/api/',
    }),
  ).toMatchObject({
    publicUrl: 'amqps://mq.example.com:443/%2F',
    management: { url: 'http://proxy/rabbit' },
  });
});

test.for([{}, { AMQP_URL: 'none' }])('with %j there is no broker, and a sentence says so', (env) => {
  expect(readBroker(env).unavailableReason).toMatch(/^AMQP devices and sites need a broker, .*AMQP_URL\.$/);
});

test.for([
  [readBroker, { AMQP_URL: 'rabbit:5672' }, 'AMQP_URL must be'],
  [readBroker, { AMQP_URL: 'amqp://ops:100%@rabbit' }, 'AMQP_URL must be'],
  [readBroker, { AMQP_URL: 'amqp://rabbit', AMQP_MANAGEMENT_URL: 'rabbit' }, 'AMQP_MANAGEMENT_URL must be'],
  [readBrokerListening, { MILLRACE_AMQP_LISTEN: '5672' }, 'MILLRACE_AMQP_LISTEN must be'],
  [readSite, { AMQP_URL: `amqp://device-${ID}:x@rabbit` }, "holds a device's credentials"],
])('a wrong setting is refused by name (%#)', ([read, env, message]) => {
  expect(() => read(env)).toThrow(message);
});

test("a site is known by its user's name", () => {
  expect(readSite({ AMQP_URL: `amqp://site-${ID}:x@rabbit` }).site).toEqual({ kind: 'site', id: ID });
  expect(readSite({ AMQP_URL: 'amqp://ops:x@rabbit' })).toBeUndefined();
});

test("a site's bridge may dial its private networks but no link-local address, unless its operator lists others", () => {
  const allowed = (env) =>
    ['10.1.2.3', '192.168.1.50', 'fd00::1', '127.0.0.1', '169.254.1.1'].filter(
      (address) => !blockedReason({ host: address, address, port: 5084 }, readSitePolicy(env)),
    );
  expect(allowed({})).toEqual(['10.1.2.3', '192.168.1.50', 'fd00::1', '127.0.0.1']);
  expect(allowed({ MILLRACE_ALLOW_HOSTS: '169.254.1.0/24' })).toEqual(['169.254.1.1']);
});
