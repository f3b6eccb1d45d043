import type { ConnectionChoiceSource } from '@/model/choices';
import { modelChoices } from '../integrations/ai/connections.tester';
import { airtableChoices } from '../integrations/airtable/choices';
import { sqlChoices } from '../integrations/sql/choices';

export const CONNECTION_CHOICE_SOURCES: ConnectionChoiceSource[] = [
  ...sqlChoices,
  ...airtableChoices,
  modelChoices,
];
