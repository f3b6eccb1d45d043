import AxeBuilder from '@axe-core/playwright';
import { sql } from 'drizzle-orm';
import { system } from '@/db/system';
import { single } from '../testing/graph';
import { startTarget } from '../testing/http-target';
import { historyFile, openDatabaseOf, writeHistory } from '../testing/run-history';
import { expect, test } from './fixtures';

const ZONE = 'Asia/Kathmandu';
test.use({ timezoneId: ZONE, locale: 'en-US' });

test("Home's figures equal direct counts by the viewer's days, and lead to the runs behind them", async ({
  page,
  api,
  installation,
}) => {
  await using db = openDatabaseOf(installation);
  const { id } = await api.push(historyFile('Book stock'));
  const daysAgo = (days) => Date.now() - days * 86_400_000;
  await system(db, (queries) =>
    writeHistory(queries, { processIds: [id], count: 160, from: daysAgo(5), to: daysAgo(1) }),
  );
  const days = await system(db, (queries) =>
    queries.execute(sql`
      select to_char(min(created_at) at time zone ${ZONE}, 'Mon FMDD') as name, count(*)::int as total,
        count(*) filter (where status = 'succeeded')::int as succeeded, count(*) filter (where status = 'failed')::int as failed,
        count(*) filter (where error like '%"book"%')::int as "failedAtBook"
      from runs where process_id = ${id} group by date_trunc('day', created_at, ${ZONE}) order by min(created_at)`),
  );
  const sumOf = (key) => days.reduce((sum, day) => sum + day[key], 0);
  await api.reaches(await api.start(await api.push(single('approval', { message: 'Ship it?' }))), 'WAITING');
  await using notAReader = await startTarget((_request, response) => response.end());
  await api.graphql('mutation ($input: CreateDeviceInput!) { createDevice(input: $input) { id } }', {
    input: { name: 'Dock 4', definition: 'llrp-reader', address: new URL(notAReader.url).host },
  });
  const region = (name) => page.getByRole('region', { name, exact: true });
  const listedRuns = page.getByRole('table', { name: 'Runs', exact: true }).getByRole('link');
  async function follow(link, count) {
    await link.click();
    await expect(listedRuns).toHaveCount(count);
    await page.goBack();
  }

  await page.getByRole('link', { name: 'Home' }).click();
  await expect(region('Waiting approvals')).toContainText('Ship it?');
  await expect(region('Offline devices')).toContainText('Dock 4');
  await page.getByLabel('Time', { exact: true }).selectOption('Last 7 days');
  await expect(region('Runs').getByRole('link').first()).toHaveText('161');
  const bars = page.getByRole('figure', { name: 'Runs by status' });
  for (const { name, succeeded, failed } of days)
    await expect(
      bars.getByRole('link', { name: new RegExp(`^${name}: Succeeded ${succeeded},.* Failed ${failed}$`) }),
    ).toBeVisible();
  await follow(bars.getByRole('link', { name: `${days[1].name}:` }), days[1].total);
  await follow(region('Failure rate').getByRole('link'), sumOf('failed'));

  await region('Processes, by failures').getByRole('link', { name: 'Book stock' }).click();
  const book = region('Figures on the graph').locator('[data-id=book]');
  await expect(book).toContainText('on average');
  await follow(book.getByRole('link', { name: `${sumOf('failedAtBook')} failed` }), sumOf('failedAtBook'));
  await expect(book).toBeVisible();
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    expect(violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))).toEqual([]);
  }

  await page.goto(`${api.url}/runs?text=North`);
  await expect(listedRuns).toHaveCount(50);
  await page.getByRole('button', { name: 'Show more' }).click();
  await expect(listedRuns).toHaveCount(100);
});
