import {
  type AllowedOrigin,
  addAllowedOrigin,
  listAllowedOrigins,
  removeAllowedOrigin,
} from '@/domain/access/cors/origins';
import { builder } from '../kit/builder';
import { time } from '../kit/fields';
import { byId, paged } from '../kit/operations';
import { needs } from '../kit/permissions';

const OriginType = builder.objectRef<AllowedOrigin>('AllowedOrigin').implement({
  description: "A site whose pages may call the API with the organization's keys and tokens.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    origin: t.exposeString('origin', { description: 'Such as `https://app.example.com`.' }),
    createdAt: t.expose('createdAt', time('When it was allowed.')),
  }),
});

builder.queryField('allowedOrigins', (t) =>
  t.field({
    ...needs('admin'),
    ...paged(OriginType, listAllowedOrigins),
    description: "The organization's CORS origins, in alphabetical order.",
  }),
);

builder.mutationFields((t) => ({
  addAllowedOrigin: t.field({
    ...needs('admin'),
    type: OriginType,
    description: "Lets a site's pages call the API.",
    args: { origin: t.arg.string({ required: true }) },
    resolve: (_root, { origin }, { platform, actor }) => addAllowedOrigin(platform, actor, origin),
  }),
  removeAllowedOrigin: t.field({
    ...needs('admin'),
    ...byId(OriginType, removeAllowedOrigin),
    description: "Refuses a site's calls from the next one on.",
  }),
}));
