import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';

const SIZES = {
  form: 'm-auto w-[min(32rem,calc(100vw-2rem))] p-5',
  wide: 'm-auto h-[min(52rem,calc(100dvh-2rem))] w-[min(76rem,calc(100vw-2rem))] flex-col p-5 open:flex',
  panes: 'm-auto h-[min(38rem,calc(100dvh-2rem))] w-[min(64rem,calc(100vw-2rem))] flex-col p-5 open:flex',
  menu: 'mx-auto mt-[12dvh] w-[min(36rem,calc(100vw-2rem))]',
};

/** Open for as long as it is rendered. */
export function Dialog({
  title,
  size = 'form',
  onClose,
  children,
}: {
  title: string;
  size?: keyof typeof SIZES;
  onClose(): void;
  children: ReactNode;
}): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  // Before its contents measure themselves, as a graph does to fit its view.
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      onClose={({ target }) => target === dialog.current && onClose()}
      aria-labelledby={titleId}
      closedby={size === 'menu' ? 'any' : undefined}
      className={`max-w-none rounded-lg border bg-surface text-left text-ink shadow-xl backdrop:bg-[#0008] ${SIZES[size]}`}
    >
      <h2 id={titleId} className={size === 'menu' ? 'sr-only' : 'mb-4 font-semibold text-title'}>
        {title}
      </h2>
      {children}
    </dialog>
  );
}

export function DialogActions({ children }: { children: ReactNode }): ReactNode {
  return <div className="mt-4 flex flex-wrap justify-end gap-2">{children}</div>;
}
