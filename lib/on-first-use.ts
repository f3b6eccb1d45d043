/** Something that takes memory, and so is opened only when it is first asked for. If that fails, the next asker tries again. */
export class OnFirstUse<Thing> {
  private opening: Promise<Thing> | undefined;

  constructor(private readonly open: () => Promise<Thing>) {}

  get(): Promise<Thing> {
    this.opening ??= this.open().catch((error: unknown) => {
      this.opening = undefined;
      throw error;
    });
    return this.opening;
  }

  /** For closing it. */
  async ifUsed(): Promise<Thing | undefined> {
    return this.opening?.catch(() => undefined);
  }
}
