/** What a half-wave dipole gains over an antenna that radiates evenly. */
const DIPOLE_GAIN_DBI = 2.15;

export interface PowerLimit {
  watts: number;
  /** Whether it is measured against a dipole, or against an antenna that radiates evenly. */
  reference: 'ERP' | 'EIRP';
}

export interface Feed {
  antennaGainDbi: number;
  cableMetres: number;
  cableLossDbPerMetre: number;
}

/** The most that a reader may send, in dBm, for its antenna to radiate no more than the limit. */
export function highestTransmitPower({ watts, reference }: PowerLimit, feed: Feed): number {
  const limitDbm = 10 * Math.log10(watts * 1_000);
  const gain = feed.antennaGainDbi - (reference === 'ERP' ? DIPOLE_GAIN_DBI : 0);
  const dbm = limitDbm + feed.cableMetres * feed.cableLossDbPerMetre - gain;
  // Down to a reader's step, since the next one up would break the limit.
  return Math.floor(dbm * 4) / 4;
}
