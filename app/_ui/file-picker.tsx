import { type ReactNode, useRef } from 'react';

interface Props {
  onPick(files: File[]): void;
  /** Draws the button, which calls `open`. */
  children(open: () => void): ReactNode;
}

export function FilePicker({ onPick, children }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      {children(() => input.current?.click())}
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          onPick([...(target.files ?? [])]);
          // Or picking the same file again would count as no change.
          target.value = '';
        }}
      />
    </>
  );
}
