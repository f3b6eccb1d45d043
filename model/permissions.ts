export const SYSTEMS = [
  'process',
  'schema',
  'storage',
  'dashboard',
  'analytics',
  'database',
  'device',
] as const;
export type System = (typeof SYSTEMS)[number];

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
