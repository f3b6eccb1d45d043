import { chromium } from '@playwright/test';
import { ADMIN } from '@/testing/installation';
import { findChromium } from '@/testing/system-packages.mjs';

/** Signs in and opens each page, so that the server has loaded all that people's work needs. */
export async function openPages(url: string, paths: string[]): Promise<void> {
  await using browser = await chromium.launch({ executablePath: findChromium() });
  const page = await browser.newPage();
  await page.goto(`${url}/login`);
  await page.getByLabel('Email').fill(ADMIN.email);
  await page.getByLabel('Password').fill(ADMIN.password);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await page.waitForURL(({ pathname }) => pathname !== '/login');
  for (const path of paths) {
    const response = await page.goto(url + path);
    if (!response?.ok()) throw new Error(`${path} answered ${response?.status()}.`);
    await page.getByRole('main').waitFor();
  }
}
