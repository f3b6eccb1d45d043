import {
  type AllowedOrigin,
  addAllowedOrigin,
  listAllowedOrigins,
  removeAllowedOrigin,
} from '@/domain/access/cors/origins';
import { builder } from '../kit/builder';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';

const OriginType = builder.objectRef<AllowedOrigin>('AllowedOrigin').implement({
  description: "A site whose pages may call the API with the organization's keys and tokens.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    origin: t.exposeString('origin', { description: 'Such as `https://app.example.com`.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was allowed.' }),
  }),
});

builder.queryField('allowedOrigins', (t) =>
  t.field({
    ...needs('admin'),
    type: connectionOf(OriginType),
    description: "The organization's CORS origins, in alphabetical order.",
    args: pageArguments(t.arg),
    resolve: (_root, page, { platform, actor }) => listAllowedOrigins(platform, actor, page),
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
    type: OriginType,
    description: "Refuses a site's calls from the next one on.",
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, { platform, actor }) => removeAllowedOrigin(platform, actor, id),
  }),
}));
