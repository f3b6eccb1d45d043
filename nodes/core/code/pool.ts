import { availableParallelism } from 'node:os';
import { unlessAborted } from '@/lib/abort';
import { ProcessPool } from '@/lib/child-processes/process-pool';
import { snapshotMaker } from './python-snapshot';
import { type Answer, type SandboxCall, SandboxProcess } from './sandbox-process';

export function sandboxPool(): ProcessPool<SandboxCall, Answer> {
  const pythonSnapshot = snapshotMaker();
  return new ProcessPool({
    slots: { shared: Math.min(Math.max(availableParallelism(), 2), 8), reserved: 4 },
    idleMs: 120_000,
    async start({ language }, { signal }) {
      const snapshot = language === 'python' ? await unlessAborted(pythonSnapshot(), signal) : undefined;
      return SandboxProcess.start(language, signal, snapshot);
    },
    kindOf: ({ language }, { organizationId }) => `${organizationId} ${language}`,
    isSpentAfter: (answer) => answer.kind === 'ready' || answer.spent,
  });
}
