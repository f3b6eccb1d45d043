import type { DataFolder } from './data-folder';
import { Part, type PartPlan } from './part';
import { PortPicker } from './ports';

/** Keeps the parts of one installation running, and stops them in the reverse of their order. */
export class Supervisor implements AsyncDisposable {
  readonly ports = new PortPicker();
  private readonly parts: Part[] = [];

  constructor(
    private readonly folder: DataFolder,
    readonly stopRequest: AbortSignal,
  ) {}

  /** Resolves when the part is ready, and rejects if it dies first. */
  start(plan: PartPlan): Promise<void> {
    const part = new Part(plan, this.folder, this.stopRequest);
    this.parts.push(part);
    return part.start();
  }

  /** Kills the parts that would wait for their work. The others still stop in order. */
  cutShort(): void {
    for (const part of this.parts) part.cutShort();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const part of this.parts.toReversed()) await part.stop();
  }
}
