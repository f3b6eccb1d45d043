import { LoaderCircleIcon, TriangleAlertIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from './button';

export function Empty({
  title,
  children,
  action,
}: {
  title: string;
  children?: ReactNode;
  action?: ReactNode;
}): ReactNode {
  return (
    <div className="mx-auto flex max-w-md flex-col items-center gap-1 px-4 py-14 text-center">
      <p className="font-medium">{title}</p>
      {children && <div className="text-muted">{children}</div>}
      {action && <div className="mt-3">{action}</div>}
    </div>
  );
}

export function Loading({ className = 'py-14' }: { className?: string }): ReactNode {
  return (
    <p role="status" className={`flex items-center justify-center gap-2 text-muted ${className}`}>
      <LoaderCircleIcon size={14} className="motion-safe:animate-spin" /> Loading…
    </p>
  );
}

export function Notice({ tone, children }: { tone: 'bad' | 'caution'; children: ReactNode }): ReactNode {
  return (
    <div
      role="alert"
      className={`flex gap-2 border-b px-4 py-2.5 md:px-6 ${tone === 'bad' ? 'bg-bad/8' : 'bg-caution/10'}`}
    >
      <TriangleAlertIcon
        size={14}
        className={`mt-[3px] shrink-0 ${tone === 'bad' ? 'text-bad' : 'text-caution'}`}
      />
      <div className="wrap-anywhere min-w-0">{children}</div>
    </div>
  );
}

export interface Query<Data> {
  data: Data | undefined;
  error: Error | null;
  refetch(): unknown;
}

/** Shows a query's loading and error states. Data that is already there stays, under a notice, if a refresh fails. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: Query<Data>;
  children(data: Data): ReactNode;
}): ReactNode {
  const { data, error } = query;
  if (data !== undefined) {
    return (
      <>
        {error && <Notice tone="caution">{error.message} What you see may be out of date.</Notice>}
        {children(data)}
      </>
    );
  }
  if (!error) return <Loading />;
  return (
    <Empty
      title="This could not be loaded"
      action={<Button onClick={() => query.refetch()}>Try again</Button>}
    >
      <span role="alert">{error.message}</span>
    </Empty>
  );
}
