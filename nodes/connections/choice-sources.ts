import type { ConnectionChoiceSource } from '@/model/choices';

export const CONNECTION_CHOICE_SOURCES: ConnectionChoiceSource[] = [];
