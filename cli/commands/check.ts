import { checkProcess } from '@/domain/automation/processes/check';
import { Refusal } from '@/model/errors';
import { formatProblem, type Problem } from '@/model/problem';
import { say } from '../../runtime/machine/progress.mjs';
import { printJson, readJson } from '../kit/io';

interface Verdict {
  file: string;
  ok: boolean;
  problems: Problem[];
  warnings: Problem[];
}

async function checkFile(file: string): Promise<Verdict> {
  try {
    const { problems, warnings } = checkProcess(await readJson(file));
    for (const problem of problems) say(`${file}: ${formatProblem(problem)}`);
    for (const warning of warnings) say(`${file}: warning: ${formatProblem(warning)}`);
    return { file, ok: problems.length === 0, problems, warnings };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    say(error.message);
    return { file, ok: false, problems: [{ message: error.message }], warnings: [] };
  }
}

export async function check(files: string[]): Promise<void> {
  const verdicts: Verdict[] = [];
  for (const file of files) verdicts.push(await checkFile(file));
  printJson(verdicts);
  if (verdicts.some(({ ok }) => !ok)) process.exitCode = 1;
}
