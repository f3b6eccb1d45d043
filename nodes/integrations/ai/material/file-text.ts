import { decodeText } from '@/formats/decode-text';
import type { StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { RunnerContext } from '@/model/node-runner';
import { unreadable } from '@/model/run-files';
import { tableSlots } from '@/nodes/core/files/table/slots';
import type workbookText from '@/nodes/core/files/table/workbook-text';
import { kindOf } from '@/nodes/kit/files/file-kind';
import { runIsolated } from '@/nodes/kit/files/isolated/run-isolated';

type Context = Pick<RunnerContext<unknown>, 'organizationId' | 'services' | 'signal'>;

function notForModels(name: string): StepError {
  return unreadable(
    name,
    'is no text, XLSX workbook, PDF or image, so a model cannot read it. ' +
      'To go on without it, name the files to read in "attachments", such as *.pdf.',
  );
}

function textOf(name: string, bytes: Buffer): string {
  try {
    return decodeText(bytes, name);
  } catch {
    if (bytes.includes(0)) throw notForModels(name);
    throw unreadable(
      name,
      'is not UTF-8, and a guess at its encoding could spoil names. Save it as UTF-8, or read a CSV file ' +
        'first with table.read and its "encoding". To go on without it, name the files to read in "attachments".',
    );
  }
}

/** The text of a workbook or a text file. It goes by the content, as EDI and exports come under any name. */
export async function fileText(
  { organizationId, services, signal }: Context,
  name: string,
  bytes: Buffer,
): Promise<string> {
  const kind = kindOf(bytes);
  if (kind === 'zip' && bytes.includes('xl/workbook.xml'))
    return services.singletons.get(tableSlots).during(organizationId, signal, () =>
      runIsolated<typeof workbookText>({
        module: 'nodes/core/files/table/workbook-text.ts',
        input: bytes,
        fileName: name,
        memoryBytes: LIMITS.tableMemoryBytes,
        signal,
      }),
    );
  if (kind) throw notForModels(name);
  const text = textOf(name, bytes);
  if (text.includes('\0')) throw notForModels(name);
  return text;
}
