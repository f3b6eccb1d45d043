/** Sets a parameter of the page's address without loading anything. An empty value takes it out. */
export function putInAddress(name: string, value: string): void {
  const search = new URLSearchParams(location.search);
  if (value) search.set(name, value);
  else search.delete(name);
  history.replaceState(null, '', `?${search}`);
}
