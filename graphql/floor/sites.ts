import { readIssueTimes, type WithCredentials } from '@/domain/floor/devices/credentials';
import { countDevicesBy } from '@/domain/floor/devices/queries';
import {
  createSite,
  deleteSite,
  findSites,
  issueSiteCredentials,
  listSites,
  renameSite,
  revokeSiteCredentials,
  type Site,
} from '@/domain/floor/devices/sites';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { time, timeOrNull } from '../kit/fields';
import { byId, paged } from '../kit/operations';
import { needs } from '../kit/permissions';
import { CredentialsType } from './broker-credentials';

export const sitesById = batchBy('id', findSites);

const deviceCounts = batchBy('key', countDevicesBy('siteId'));

export const SiteType = builder.objectRef<WithCredentials<Site>>('Site').implement({
  description: "A network of the organization's own, where `millrace bridge` drives the devices.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
    online: t.exposeBoolean('online', { description: 'Whether its bridge is connected.' }),
    lastSeenAt: t.expose('lastSeenAt', timeOrNull('When its bridge was last heard from.')),
    deviceCount: t.int({
      description: 'How many devices are at it.',
      resolve: async ({ id }, _args, { load }) => (await load(deviceCounts, id))?.count ?? 0,
    }),
    credentials: t.expose('credentials', {
      type: CredentialsType,
      nullable: true,
      description:
        'Only in the answer of the mutation that issues them. Null there too if there is no broker.',
    }),
    credentialsIssuedAt: t.field({
      ...timeOrNull('Null while it has no credentials.'),
      resolve: ({ id }, _args, { load }) => load(readIssueTimes, id),
    }),
    createdAt: t.expose('createdAt', time('When it was made.')),
  }),
});

builder.queryField('sites', (t) =>
  t.field({
    ...needs('device:read'),
    ...paged(SiteType, listSites),
    description: "The organization's sites, by name.",
  }),
);

builder.mutationFields((t) => ({
  createSite: t.field({
    ...needs('device:write'),
    type: SiteType,
    description: 'Adds a site, and issues the credentials of its bridge.',
    args: { name: t.arg.string({ required: true }) },
    resolve: (_root, { name }, { platform, actor }) => createSite(platform, actor, name),
  }),
  renameSite: t.field({
    ...needs('device:write'),
    type: SiteType,
    description: 'Renames a site.',
    args: { id: t.arg.id({ required: true }), name: t.arg.string({ required: true }) },
    resolve: (_root, { id, name }, { platform, actor }) => renameSite(platform, actor, id, name),
  }),
  deleteSite: t.field({
    ...needs('device:write'),
    ...byId(SiteType, deleteSite),
    description: 'Deletes a site that has no devices, and revokes its credentials.',
  }),
  issueSiteCredentials: t.field({
    ...needs('device:write'),
    ...byId(SiteType, issueSiteCredentials),
    description: "Gives a site's bridge new credentials, and revokes the earlier ones.",
  }),
  revokeSiteCredentials: t.field({
    ...needs('device:write'),
    ...byId(SiteType, revokeSiteCredentials),
    description: "Revokes a site's credentials, and disconnects its bridge.",
  }),
}));
