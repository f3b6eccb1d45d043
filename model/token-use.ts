import type { StepRef } from './step';

/** What one call to a model cost. */
export interface ModelCall {
  /** Undefined where no step made it. */
  step: StepRef | undefined;
  connection: string;
  provider: string;
  model: string;
  promptTokens: number;
  completionTokens: number;
}
