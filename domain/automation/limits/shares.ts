export interface ShareLimits {
  each: number;
  all: number;
}

/** An amount that many draw on, such as memory. No one of them can take it all. */
export class Shares {
  private readonly held = new Map<string, number>();
  private total = 0;

  constructor(readonly limits: ShareLimits) {}

  /** Which limit `amount` more would pass, if any. */
  shortage(holder: string, amount: number): 'own share' | 'whole server' | undefined {
    if ((this.held.get(holder) ?? 0) + amount > this.limits.each) return 'own share';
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
