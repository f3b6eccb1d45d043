import type { ReactNode } from 'react';

interface Props {
  title: string;
  /** On a narrow screen, only one column is. */
  isShown: boolean;
  toolbar?: ReactNode;
  isSunken?: boolean;
  children: ReactNode;
}

export function Column({ title, isShown, toolbar, isSunken = false, children }: Props): ReactNode {
  return (
    <section
      aria-label={title}
      className={`min-h-0 min-w-0 flex-col lg:flex ${isShown ? 'flex' : 'hidden'} ${isSunken ? 'bg-sunken' : 'lg:border-x'}`}
    >
      <div className="flex h-11 shrink-0 items-center gap-2 border-b px-4">
        <h3 className={isSunken ? 'mr-auto font-medium' : 'sr-only'}>{title}</h3>
        {toolbar}
      </div>
      <div className="relative flex min-h-0 flex-1 flex-col gap-3 overflow-y-auto p-4 *:shrink-0">
        {children}
      </div>
    </section>
  );
}

const TONES = { plain: 'text-muted', bad: 'border-bad/40 text-bad' };

export function Remark({
  tone = 'plain',
  children,
}: {
  tone?: keyof typeof TONES;
  children: ReactNode;
}): ReactNode {
  return (
    <div className={`wrap-anywhere rounded-md border bg-surface px-2.5 py-1.5 text-small ${TONES[tone]}`}>
      {children}
    </div>
  );
}
