/** When each key was last noted. Past its capacity, those noted longest ago are forgotten. */
export class RecentKeys {
  /** The oldest first. */
  private readonly times = new Map<string, number>();

  constructor(private readonly capacity: number) {}

  isRecent(key: string, withinMs: number): boolean {
    const time = this.times.get(key);
    return time !== undefined && performance.now() - time < withinMs;
  }

  note(key: string): void {
    this.times.delete(key);
    this.times.set(key, performance.now());
    if (this.times.size <= this.capacity) return;
    // A tenth at once, since finding a Map's first key means skipping all those deleted before it.
    for (const oldest of this.times.keys().take(Math.ceil(this.capacity / 10))) this.times.delete(oldest);
  }

  /** Forgets the older ones, and gives how many are left. */
  keep(withinMs: number): number {
    const now = performance.now();
    for (const [key, time] of this.times) {
      if (now - time < withinMs) break;
      this.times.delete(key);
    }
    return this.times.size;
  }

  /** Gives how many there were. */
  clear(): number {
    const { size } = this.times;
    this.times.clear();
    return size;
  }
}
