export const SYSTEMS = [
  'process',
  'schema',
  'storage',
  'dashboard',
  'analytics',
  'database',
  'device',
] as const;
type System = (typeof SYSTEMS)[number];

/** An access tag. Writing implies reading. */
export type Tag = `${System}:${'read' | 'write'}`;

export const TAGS: readonly Tag[] = SYSTEMS.flatMap(
  (system) => [`${system}:read`, `${system}:write`] as const,
);

/**
 * What an operation can ask of its caller. `member` is anyone in the organization. `process:run` comes with
 * `process:write`, and is apart from it so that a key for some processes can start them and not change them.
 */
export type Permission = Tag | 'process:run' | 'member' | 'admin';

export const PERMISSIONS: readonly Permission[] = ['member', ...TAGS, 'process:run', 'admin'];

export function hasTag(granted: readonly Tag[], wanted: Tag): boolean {
  return granted.includes(wanted) || granted.includes(wanted.replace(':read', ':write') as Tag);
}

/** The strongest tag of each system that `holds` agrees to, in the order of the systems. */
export function strongestTags(holds: (tag: Tag) => boolean): Tag[] {
  return SYSTEMS.flatMap((system) => ([`${system}:write`, `${system}:read`] as const).find(holds) ?? []);
}

/** A starting point for a member's access. Only the tags are stored, so a role can be adjusted freely. */
export interface Role {
  name: string;
  description: string;
  admin: boolean;
  tags: Tag[];
}

export const ROLES: readonly Role[] = [
  {
    name: 'Data reader',
    description: 'Sees items, devices, dashboards and figures.',
    admin: false,
    tags: ['dashboard:read', 'analytics:read', 'device:read'],
  },
  {
    name: 'Job runner',
    description: 'Builds, starts and follows processes.',
    admin: false,
    tags: ['process:write', 'schema:read', 'storage:read', 'device:read'],
  },
  {
    name: 'Config manager',
    description: 'Sets up devices and schemas.',
    admin: false,
    tags: ['schema:write', 'device:write'],
  },
  { name: 'Admin', description: 'Does everything, and manages members.', admin: true, tags: [] },
];
