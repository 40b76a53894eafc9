import type { Page } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { expect, type App } from '../support/app';

export async function addStep(page: Page, where: string, kind: string) {
  await page.getByRole('button', { name: where, exact: true }).click();
  await page.getByRole('menuitem', { name: kind, exact: true }).click();
  await expect(page.getByRole('menu')).toHaveCount(0);
}

export function sequencesPage(app: App) {
  const { page } = app;
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const panel = page.getByRole('region', { name: 'Run', exact: true });
  return {
    button,
    panel,
    field: (name: string) => page.getByLabel(name, { exact: true }).first(),
    async exportRows(path: string): Promise<Record<string, string>[]> {
      await app.answerNextDialog(path);
      await panel.getByRole('button', { name: /^Export/ }).click();
      await page.getByRole('dialog').getByRole('button', { name: 'Export', exact: true }).click();
      await expect(page.getByText(/^Exported \d+ rows/)).toBeVisible();
      return parse(readFileSync(path), { columns: true, bom: true });
    },
  };
}
