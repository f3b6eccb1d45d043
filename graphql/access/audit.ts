import { listAuditActions, listAuditEvents, type RecordedEvent } from '@/domain/access/audit/queries';
import { jsonOrNull } from '@/graphql/kit/fields';
import { builder } from '../kit/builder';
import { orNull, time } from '../kit/fields';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';

const AuditEventType = builder.objectRef<RecordedEvent>('AuditEvent').implement({
  description: 'Something that was done. It can be neither changed nor removed.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    at: t.expose('at', time('When.')),
    action: t.exposeString('action', { description: 'What, such as `api_key.revoked`.' }),
    actor: t.exposeString('actor', { description: 'Who: an address, a key or the operator.' }),
    subject: t.exposeString('subject', orNull('The name of what it was done to.')),
    address: t.exposeString('address', orNull('The IP address that it came from.')),
    userAgent: t.exposeString('userAgent', orNull('What the browser or program called itself.')),
    details: t.expose('details', jsonOrNull('More, depending on the action.')),
  }),
});

const AuditFilter = builder.inputType('AuditFilter', {
  description: 'An event must match all that is given. `/api/v1/audit.csv` takes the same as its query.',
  fields: (t) => ({
    action: t.string({ description: 'An action, or its first part, such as `api_key`.' }),
    search: t.string({ description: 'Text in the actor, subject or address, in either case.' }),
    since: t.field({ type: 'DateTime', description: 'At this time or later.' }),
    until: t.field({ type: 'DateTime', description: 'Before this time.' }),
  }),
});

builder.queryFields((t) => ({
  auditEvents: t.field({
    ...needs('admin'),
    type: connectionOf(AuditEventType),
    description: "The organization's audit log, newest first.",
    args: { filter: t.arg({ type: AuditFilter }), ...pageArguments() },
    resolve: (_root, { filter, ...page }, { platform, actor }) =>
      listAuditEvents(platform, actor, filter ?? {}, page),
  }),
  auditActions: t.stringList({
    ...needs('admin'),
    description: 'The actions that the audit log holds.',
    resolve: (_root, _args, { platform, actor }) => listAuditActions(platform, actor),
  }),
}));
