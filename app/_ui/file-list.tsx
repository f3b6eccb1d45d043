import { PaperclipIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { useDownloadAddress } from '../_api/transport';

interface ListedFile {
  id: string;
  name: string;
  size: number;
  url: string;
}

export function sizeInWords(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 1024 ** 2 ? `${Math.round(bytes / 1024)} KB` : `${(bytes / 1024 ** 2).toFixed(1)} MB`;
}

export function FileLink({ file: { name, url } }: { file: ListedFile }): ReactNode {
  const address = useDownloadAddress(url);
  return (
    <a href={address} title={name} className="truncate text-accent hover:underline">
      {name}
    </a>
  );
}

export function FileList({ files }: { files: ListedFile[] }): ReactNode {
  if (files.length === 0) return null;
  return (
    <section aria-label="Files" className="space-y-1">
      <h3 className="font-medium">Files</h3>
      <ul className="space-y-1">
        {files.map((file) => (
          <li key={file.id} className="flex items-center gap-2">
            <PaperclipIcon size={14} className="shrink-0 text-muted" />
            <FileLink file={file} />
            <span className="shrink-0 text-muted text-small">{sizeInWords(file.size)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
