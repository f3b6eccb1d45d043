import { type ComponentProps, type ReactNode, useState } from 'react';
import { Button } from './button';
import { type MenuItem, MoreMenu } from './menu';

export type DrawDialog = (onClose: () => void) => ReactNode;

/** A button that opens a dialog, which closes if the button leaves the page. */
export function DialogButton({
  dialog,
  ...button
}: ComponentProps<typeof Button> & { dialog: DrawDialog }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button {...button} onClick={() => setOpen(true)} />
      {isOpen && dialog(() => setOpen(false))}
    </>
  );
}

interface MenuProps {
  /** By the titles of the items that open them. */
  dialogs: Record<string, DrawDialog | false>;
  /** Those that open no dialog, which come first. */
  items?: MenuItem[];
}

export function DialogMenu({ dialogs, items = [] }: MenuProps): ReactNode {
  const [open, setOpen] = useState('');
  const offered = Object.keys(dialogs).filter((title) => dialogs[title]);
  const dialog = dialogs[open];
  return (
    <>
      <MoreMenu items={[...items, ...offered.map((title) => ({ title, run: () => setOpen(title) }))]} />
      {dialog ? dialog(() => setOpen('')) : null}
    </>
  );
}
