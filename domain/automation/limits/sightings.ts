// How long after an organization was last seen room is kept for it.
const ROOM_KEPT_MS = 5_000;

interface Sighting {
  organizationId: string;
  at: number;
}

/** Whether an organization has a server to itself. */
export class Sightings {
  /** The last two organizations that were seen. One of them is not whoever asks. */
  private last: [latest?: Sighting, other?: Sighting] = [];

  note(organizationId: string): void {
    const [latest, other] = this.last;
    const sighting = { organizationId, at: performance.now() };
    this.last = [sighting, latest?.organizationId === organizationId ? other : latest];
  }

  hasOtherThan(organizationId: string): boolean {
    const other = this.last.find((each) => each?.organizationId !== organizationId);
    return other !== undefined && performance.now() - other.at <= ROOM_KEPT_MS;
  }
}
