import { CircleCheckIcon, TriangleAlertIcon, XIcon } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { IconButton } from '@/app/_ui/button';
import { FLOATING } from '@/app/_ui/menu';
import { useEditor, useEditorStore } from '../state/store';

const SHOWN_MS = { good: 5_000, bad: 12_000 };

export function Message(): ReactNode {
  const store = useEditorStore();
  const message = useEditor((state) => state.message);
  useEffect(() => {
    if (!message) return undefined;
    const timer = setTimeout(() => store.setState({ message: undefined }), SHOWN_MS[message.tone]);
    return () => clearTimeout(timer);
  }, [store, message]);
  if (!message) return null;
  const isBad = message.tone === 'bad';
  return (
    <div
      role={isBad ? 'alert' : 'status'}
      className={`absolute inset-x-3 bottom-16 mx-auto flex w-fit max-w-lg items-center gap-2 p-1 pl-3 ${FLOATING}`}
    >
      {isBad ? (
        <TriangleAlertIcon size={15} className="shrink-0 text-bad" />
      ) : (
        <CircleCheckIcon size={15} className="shrink-0 text-good" />
      )}
      <p className="wrap-anywhere py-1.5">{message.text}</p>
      <IconButton label="Dismiss" Icon={XIcon} onClick={() => store.setState({ message: undefined })} />
    </div>
  );
}
