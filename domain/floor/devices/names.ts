/** Whether a node's `device` means this one. */
export function refersTo(reference: string, { id, name }: { id: string; name: string }): boolean {
  return reference === name || reference.toLowerCase() === id;
}

/** Text from a device, as a `text` column can hold it. */
export function storable(text: string, length: number): string {
  return text.slice(0, length).toWellFormed().replaceAll('\0', '\uFFFD');
}
