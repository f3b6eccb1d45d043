import { triggerTypeOf } from '@/domain/automation/processes/version-cache';
import { time } from '../kit/fields';
import { VersionType } from '../kit/refs';

VersionType.implement({
  description: 'A published process file. It never changes, and a run keeps the one that it started with.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    number: t.exposeInt('number', { description: 'Counts from 1 within the process.' }),
    file: t.expose('file', { type: 'JSON', description: 'The process file.' }),
    triggerType: t.string({
      description: "Its trigger's node type, such as `trigger.webhook`.",
      resolve: triggerTypeOf,
    }),
    createdAt: t.expose('createdAt', time('When it was published.')),
  }),
});
