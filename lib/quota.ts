export interface QuotaLimits {
  each: number;
  all: number;
}

/** An amount that many draw on, such as memory. No one of them can take it all. */
export class Quota {
  private readonly held = new Map<string, number>();
  private total = 0;

  constructor(readonly limits: QuotaLimits) {}

  /** Which limit `amount` more would pass, if any. */
  shortage(holder: string, amount: number): 'own quota' | 'whole server' | undefined {
    if ((this.held.get(holder) ?? 0) + amount > this.limits.each) return 'own quota';
    return this.lacks(amount) ? 'whole server' : undefined;
  }

  lacks(amount: number): boolean {
    return this.total + amount > this.limits.all;
  }

  take(holder: string, amount: number): void {
    const held = (this.held.get(holder) ?? 0) + amount;
    if (held === 0) this.held.delete(holder);
    else this.held.set(holder, held);
    this.total += amount;
  }

  giveBack(holder: string, amount: number): void {
    this.take(holder, -amount);
  }
}
