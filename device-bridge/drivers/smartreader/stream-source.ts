import { messageOf } from '@/model/errors';
import type { Api } from './api';
import { ObjectSplitter } from './object-splitter';

/** Hands over each event's text. Resolves at once if the reader has no stream, and rejects when the stream ends. */
export async function followStream(api: Api, onEvent: (text: string) => void): Promise<void> {
  const splitter = new ObjectSplitter();
  const decoder = new TextDecoder();
  try {
    const chunks = await api.stream('/api/stream/tags');
    if (!chunks) return;
    for await (const chunk of chunks)
      for (const text of splitter.split(decoder.decode(chunk, { stream: true }))) onEvent(text);
  } catch (error) {
    throw new Error(`The reader's stream of tags broke off. ${messageOf(error).replace(/\.?$/, '.')}`);
  }
  throw new Error('The reader ended its stream of tags.');
}
