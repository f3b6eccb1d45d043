import { graphql } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';

export const CONFIGURATIONS = graphql(`
  query ReaderConfigurations($after: String) {
    readerConfigurations(after: $after) {
      nodes {
        id name operation readerMode transmitPowerInDbm session filter { memoryBank pointer tagMask } searchMode
        tagPopulationEstimate polarization antennas channelIndex txFrequenciesInMhz disabledAntennas
      }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
export type Configuration = NodeOf<typeof CONFIGURATIONS>;

export const CREATE = graphql(
  'mutation CreateReaderConfiguration($input: ReaderConfigurationInput!) { createReaderConfiguration(input: $input) { id } }',
);
export const UPDATE = graphql(
  'mutation UpdateReaderConfiguration($id: ID!, $input: ReaderConfigurationInput!) { updateReaderConfiguration(id: $id, input: $input) { id } }',
);
export const DELETE = graphql(
  'mutation DeleteReaderConfiguration($id: ID!) { deleteReaderConfiguration(id: $id) { id } }',
);
