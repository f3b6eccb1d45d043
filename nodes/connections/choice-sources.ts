import type { ConnectionChoiceSource } from '@/model/choices';
import { airtableChoices } from '../airtable/choices';
import { sqlChoices } from '../sql/choices';

export const CONNECTION_CHOICE_SOURCES: ConnectionChoiceSource[] = [...sqlChoices, ...airtableChoices];
