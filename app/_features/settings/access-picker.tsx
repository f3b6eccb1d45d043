import type { ReactNode } from 'react';
import { useViewer } from '@/app/_api/use-viewer';
import { Select } from '@/app/_ui/select';
import { ROLES, SYSTEMS, type Tag } from '@/model/permissions';

export interface Access {
  admin: boolean;
  tags: string[];
}

const LEVELS = ['read', 'write'] as const;

function roleOf({ admin, tags }: Access): string | undefined {
  return ROLES.find(
    (role) => role.admin === admin && (admin || role.tags.toSorted().join() === tags.toSorted().join()),
  )?.name;
}

export function describeAccess(access: Access): string {
  return roleOf(access) ?? (access.tags.join(', ') || 'No access');
}

/** Offers only the tags that the viewer has. */
export function TagPicker({ tags, onChange }: { tags: string[]; onChange(tags: string[]): void }): ReactNode {
  const { can } = useViewer();
  return (
    <div className="grid grid-cols-2 gap-x-4 gap-y-2 sm:grid-cols-3">
      {SYSTEMS.filter((system) => can(`${system}:read`)).map((system) => {
        const isOwn = (tag: string): boolean => tag.startsWith(`${system}:`);
        const offered = LEVELS.map((level): [Tag, string] => [
          `${system}:${level}`,
          level === 'read' ? 'Read' : 'Read and write',
        ]).filter(([tag]) => can(tag));
        return (
          <Select
            key={system}
            label={system.replace(/^./, (letter) => letter.toUpperCase())}
            options={{ '': 'None', ...Object.fromEntries(offered) }}
            value={tags.find(isOwn) ?? ''}
            onChange={(picked) => onChange([...tags.filter((tag) => !isOwn(tag)), picked].filter(Boolean))}
          />
        );
      })}
    </div>
  );
}

export function AccessPicker({
  access,
  onChange,
}: {
  access: Access;
  onChange(access: Access): void;
}): ReactNode {
  const current = roleOf(access);
  function choose(name: string): void {
    const { admin = false, tags = [] } = ROLES.find((role) => role.name === name) ?? {};
    onChange({ admin, tags });
  }
  return (
    <>
      <Select
        label="Role"
        hint={
          ROLES.find(({ name }) => name === current)?.description ??
          'Start from a role, or pick the tags below.'
        }
        options={{ '': 'Custom', ...Object.fromEntries(ROLES.map(({ name }) => [name, name])) }}
        value={current ?? ''}
        onChange={choose}
      />
      {!access.admin && (
        <TagPicker tags={access.tags} onChange={(tags) => onChange({ admin: false, tags })} />
      )}
    </>
  );
}
