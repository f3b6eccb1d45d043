import { z } from 'zod';
import { connectionField } from '@/model/connection-fields';
import { checking } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { type BrowserAction, browserAction } from './actions';
import { signInConnection } from './connection';

const MAX_ACTIONS = 100;

function needsConnection(action: BrowserAction): boolean {
  return action.action === 'signIn' || (action.action === 'type' && action.secret !== undefined);
}

function onlyLooks({ action }: BrowserAction): boolean {
  return ['navigate', 'signIn', 'wait', 'extract', 'screenshot'].includes(action);
}

export const browserNode = defineNode({
  type: 'browser',
  title: 'Browser',
  family: 'Services',
  icon: 'app-window',
  description:
    'Works a website that has no API, in [Chromium](../guide/browser.md). Each step begins with no cookies. The ' +
    "step's timeout, 30 s unless it is set, covers all its actions.",
  output:
    '`{ url, title, data }` of the last page, where `data` holds what was extracted. Screenshots are its files.',
  nature: 'effect',
  heavy: true,
  reachesOut: true,
  isSafeToRepeat: ({ actions }) => actions.every(onlyLooks),
  config: z
    .strictObject({
      actions: z
        .array(browserAction)
        .min(1)
        .max(MAX_ACTIONS)
        .describe('Taken in order. Of several elements that match, the first that is visible is used.'),
      connection: connectionField([signInConnection])
        .optional()
        .describe('The [connection](../guide/connections.md) to sign in with.'),
      actionTimeoutSeconds: z
        .number()
        .min(0.1)
        .max(600)
        .default(15)
        .describe('How long an action waits for its page or element.'),
    })
    .superRefine(
      checking(({ actions, connection }, refuse) => {
        const [first] = actions;
        if (first && first.action !== 'navigate' && first.action !== 'signIn')
          refuse('must begin with navigate or signIn', 'actions');
        if (connection === undefined && actions.some(needsConnection))
          refuse('is required to sign in', 'connection');
      }),
    ),
  example: {
    actions: [
      { action: 'navigate', url: 'https://carrier.example.com/track' },
      { action: 'type', selector: '#number', text: '{{ trackingNumber }}', submit: true },
      { action: 'extract', name: 'status', selector: '.status' },
    ],
  },
  exampleOutput: ({ actions }) => ({
    url: 'https://example.com/',
    title: '',
    data: Object.fromEntries(
      actions
        .filter((each) => each.action === 'extract')
        .map(({ name, read, all }) => [name, all || read === 'table' ? [] : '']),
    ),
  }),
  summary({ actions }) {
    const url = actions.find((each) => each.action === 'navigate')?.url;
    const host = url?.replace(/^https?:\/\//, '').split('/')[0];
    return `${actions.length} ${actions.length === 1 ? 'action' : 'actions'}${host ? ` on ${host}` : ''}`;
  },
  form: {
    fields: {
      connection: {},
      actions: {
        item: 'action',
        modes: [
          { label: 'Text', fields: ['text'] },
          { label: 'From the connection', fields: ['secret'] },
        ],
        fields: {
          url: { placeholder: 'https://portal.example.com/orders/{{ id }}' },
          name: {},
          selector: { placeholder: '#order-number' },
          text: { control: 'longText' },
          secret: { options: { username: 'User name' } },
          submit: { label: 'Press Enter' },
          all: { label: 'All matches' },
          attribute: { placeholder: 'href', shownWhen: { field: 'read', is: ['attribute'] } },
          frame: { advanced: true },
        },
      },
      actionTimeoutSeconds: { label: 'Action timeout', unit: 'seconds', advanced: true },
    },
  },
});
