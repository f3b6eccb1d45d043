import { Tag, type TagOptions } from './tag';

/** GS1 keeps this company prefix for examples. */
const COMPANY_PREFIX = 614141n;
const ITEM_REFERENCES = [812345n, 107346n, 200013n];

/** Numbers from 0 up to 1, the same ones for the same seed. */
function seeded(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Header, filter 1 (an item for sale) and partition 5 (a prefix of seven digits), then the three numbers. */
function sgtin96(itemReference: bigint, serial: number, prefix: bigint = COMPANY_PREFIX): string {
  const bits = (0x3034n << 80n) | (prefix << 58n) | (itemReference << 38n) | BigInt(serial);
  return bits.toString(16).toUpperCase();
}

/** As if the GTIN's company prefix had seven digits, which makes no difference to the GTIN that is read back. */
export function epcOfProduct(gtin: string, serial: number): string {
  return sgtin96(BigInt(gtin.charAt(0) + gtin.slice(8, 13)), serial, BigInt(gtin.slice(1, 8)));
}

/** The tags around a reader. */
export class Field {
  readonly tags: Tag[] = [];
  readonly random: () => number;
  /** Those that were made up, and that travel. A tag that was put somewhere stays there. */
  private readonly roaming: Tag[] = [];

  constructor(
    private readonly antennas: number,
    tags: number | TagOptions[],
    seed: number,
  ) {
    this.random = seeded(seed);
    if (Array.isArray(tags)) {
      for (const options of tags) this.tags.push(new Tag(options));
      return;
    }
    const firstSerial = Math.floor(this.random() * 100_000) * 1_000_000;
    for (let at = 0; at < tags; at++) {
      const epc = sgtin96(this.pick(ITEM_REFERENCES) ?? 0n, firstSerial + at + 1);
      this.roaming.push(new Tag({ epc, antenna: (at % antennas) + 1 }));
    }
    this.tags = [...this.roaming];
  }

  pick<Item>(items: readonly Item[]): Item | undefined {
    return items[Math.floor(this.random() * items.length)];
  }

  find(epc: string): Tag | undefined {
    const wanted = epc.toUpperCase();
    return this.tags.find((tag) => tag.epc === wanted);
  }

  /** It takes the place of one with the same EPC. */
  place(options: TagOptions): void {
    this.remove(this.find(options.epc));
    this.tags.push(new Tag(options));
  }

  move(epc: string, antenna: number | number[]): void {
    const tag = this.find(epc);
    if (!tag) throw new Error(`There is no tag ${epc}.`);
    tag.antennas = [antenna].flat();
  }

  remove(tag: Tag | undefined): void {
    for (const list of [this.tags, this.roaming])
      if (tag && list.includes(tag)) list.splice(list.indexOf(tag), 1);
  }

  /** Takes all tags out of view, until the function that it gives is called. */
  shield(): () => void {
    const away = this.tags.splice(0);
    return () => void this.tags.push(...away);
  }

  /** One tag goes on to the next antenna. From the last it comes round to the first, as if new. */
  step(): void {
    const tag = this.pick(this.roaming);
    if (!tag) return;
    const next = ((tag.antennas[0] ?? 0) % this.antennas) + 1;
    if (next === 1) tag.losePower();
    tag.antennas = [next];
  }
}
