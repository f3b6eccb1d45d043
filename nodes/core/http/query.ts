/** The other parameters keep their spelling, which `searchParams` would change and a signature may cover. */
export function withParameter(given: URL, name: string, value: string | undefined): URL {
  const url = new URL(given);
  const others = url.search
    .slice(1)
    .split('&')
    .filter((pair) => pair !== '' && !new URLSearchParams(pair).has(name));
  const own = value === undefined ? [] : [[name, value].map(encodeURIComponent).join('=')];
  url.search = [...others, ...own].join('&');
  return url;
}
