import { useMutation } from '@tanstack/react-query';
import { ChevronsUpDownIcon } from 'lucide-react';
import Image from 'next/image';
import type { ReactNode } from 'react';
import { switchTo } from '@/app/_api/switch-organization';
import { useViewer } from '@/app/_api/use-viewer';
import { Mark } from '@/app/_ui/brand';
import { ErrorText } from '@/app/_ui/field';
import { namesById, Options } from '@/app/_ui/select';

export function OrganizationSwitcher(): ReactNode {
  const { viewer } = useViewer();
  const { mutate, error } = useMutation({ mutationFn: switchTo });
  const logoUrl = viewer?.organization.logoUrl;
  return (
    <div className="relative flex h-9 min-w-0 shrink-0 items-center gap-2 rounded-md px-2 has-focus-visible:outline-2 has-[select]:hover:bg-hover md:mb-2">
      {logoUrl ? (
        <Image src={logoUrl} alt="" width={20} height={20} className="size-5 object-contain" />
      ) : (
        <Mark size={20} />
      )}
      <span className="flex-1 truncate font-semibold">{viewer?.organization.name}</span>
      {viewer && viewer.organizations.length > 1 && (
        <>
          <ChevronsUpDownIcon size={14} className="shrink-0 text-muted" />
          <select
            aria-label="Switch organization"
            value={viewer.organization.id}
            onChange={({ target }) => mutate(target.value)}
            className="absolute inset-0 w-full cursor-pointer bg-surface opacity-0"
          >
            <Options options={namesById(viewer.organizations)} />
          </select>
        </>
      )}
      {error && (
        <div className="absolute top-full z-10 w-48 rounded-md border bg-surface p-2">
          <ErrorText>{error.message}</ErrorText>
        </div>
      )}
    </div>
  );
}
