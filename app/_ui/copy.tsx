import { CheckIcon, CopyIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';

const CONFIRM_MS = 1_500;

// Browsers offer the clipboard only on HTTPS and localhost, and plants often have neither.
export async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill, { once: true });
  document.execCommand('copy');
}

export function CopyButton({ label, text }: { label: string; text(): string }): ReactNode {
  const [isCopied, setCopied] = useState(false);
  async function onClick(): Promise<void> {
    await copy(text());
    setCopied(true);
    setTimeout(() => setCopied(false), CONFIRM_MS);
  }
  return (
    <button
      type="button"
      aria-label={`Copy ${label}`}
      title="Copy"
      onClick={onClick}
      className="grid size-6 shrink-0 place-items-center rounded text-muted hover:bg-hover"
    >
      {isCopied ? <CheckIcon size={14} className="text-good" /> : <CopyIcon size={14} />}
    </button>
  );
}

export function CodeBlock({ label, children }: { label: string; children: string }): ReactNode {
  return (
    <figure aria-label={label} className="flex gap-2 rounded-md border bg-sunken p-2 pl-3 text-left text-ink">
      <pre className="wrap-anywhere min-w-0 flex-1 whitespace-pre-wrap py-[3px] font-mono text-small">
        {children}
      </pre>
      <CopyButton label={label} text={() => children} />
    </figure>
  );
}
