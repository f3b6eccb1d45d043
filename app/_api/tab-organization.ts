import { ORGANIZATION_PARAMETER } from '@/model/named-organization';

const STORAGE_KEY = 'millrace:organization';

/** Storage may be switched off, and then the address alone keeps a tab where it is. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

function namedIn(address: string): string | null {
  const url = URL.parse(address);
  return url?.origin === location.origin ? url.searchParams.get(ORGANIZATION_PARAMETER) : null;
}

function chooseOrganization(): string | undefined {
  const ofSession = document.documentElement.dataset.organization;
  if (!ofSession) return undefined;
  // The referrer is for a link that was opened in a new tab, which begins with empty storage.
  const named =
    namedIn(location.href) ??
    withStorage((storage) => storage.getItem(STORAGE_KEY)) ??
    namedIn(document.referrer);
  return named || ofSession;
}

/** Undefined makes the tab choose afresh when it next loads a page. */
export function setTabOrganization(id: string | undefined): void {
  // The document holds it, since the choice lasts exactly as long as the page is loaded.
  document.documentElement.dataset.tabOrganization = id ?? '';
  withStorage((storage) => (id ? storage.setItem(STORAGE_KEY, id) : storage.removeItem(STORAGE_KEY)));
}

/** The id of the organization that this page shows, for as long as it is loaded. Pages for visitors have none. */
export function tabOrganization(): string | undefined {
  const current = document.documentElement.dataset.tabOrganization;
  if (current) return current;
  const chosen = chooseOrganization();
  if (chosen) setTabOrganization(chosen);
  return chosen;
}

/** Loads afresh, so that nothing of the organization before stays in memory. Without an id, the session's own. */
export function openOrganization(id = ''): void {
  location.assign(`/processes?${new URLSearchParams({ [ORGANIZATION_PARAMETER]: id })}`);
}
