import type { ConnectionChoiceSource } from '@/model/choices';
import { modelChoices } from '../ai/connections.tester';
import { airtableChoices } from '../airtable/choices';
import { sqlChoices } from '../sql/choices';

export const CONNECTION_CHOICE_SOURCES: ConnectionChoiceSource[] = [
  ...sqlChoices,
  ...airtableChoices,
  modelChoices,
];
