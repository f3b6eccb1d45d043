import { availableParallelism } from 'node:os';
import { ProcessPool } from '@/lib/child-processes/process-pool';
import { type Answer, type SandboxCall, SandboxProcess } from './sandbox-process';

export const sandboxPool = new ProcessPool<SandboxCall, Answer>({
  slots: { shared: Math.min(Math.max(availableParallelism(), 2), 8), reserved: 4 },
  idleMs: 120_000,
  start: ({ language }, { signal }) => SandboxProcess.start(language, signal),
  kindOf: ({ language }, { organizationId }) => `${organizationId} ${language}`,
  isSpentAfter: (answer) => answer.kind === 'ready' || answer.spent,
});
