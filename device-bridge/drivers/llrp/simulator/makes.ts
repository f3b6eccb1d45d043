// Apart from the hardware, so that the command line can list them without loading the codec.

export const MAKES = ['impinj', 'zebra', 'generic'] as const;
export const REGIONS = ['fcc', 'etsi'] as const;
export type Make = (typeof MAKES)[number];
export type Region = (typeof REGIONS)[number];
