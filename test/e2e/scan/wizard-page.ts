import { parse } from 'csv-parse/sync';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Step } from '../../../shared/wizard/draft';
import { expect, type App } from '../support/app';

/** The Scan screen, as a technician uses it. */
export class WizardPage {
  readonly page;

  constructor(readonly app: App) {
    this.page = app.page;
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(name: string) {
    return this.page.getByRole('textbox', { name, exact: true });
  }

  get status() {
    return this.page.getByRole('status', { name: 'Scan status' });
  }

  get plan() {
    return this.page.getByRole('table', { name: 'The plan' });
  }

  async goToStep(step: Step) {
    await this.page.getByRole('navigation', { name: 'Steps' }).getByRole('button', { name: step }).click();
  }

  async next() {
    await this.button('Next').click();
  }

  /** SegmentedControl hides its radio buttons, so their labels take the click. */
  async choose(option: string) {
    await this.page.getByRole('radiogroup').getByText(option, { exact: true }).click();
  }

  /** Presses a button that opens a file dialog, and answers it. */
  async withFile(button: string, path: string) {
    await this.app.answerNextDialog(path);
    await this.button(button).click();
  }

  async import(button: 'Import a file…' | 'Load a focus map…', path: string) {
    await this.withFile(button, path);
    await this.button('Import').click();
    await expect(this.dialog).toBeHidden();
  }

  async home() {
    await this.button('Home to begin').click();
    await this.dialog.getByRole('button', { name: 'Home' }).click();
    await expect(this.button('Home to begin')).toBeHidden();
  }

  /** Presses a button that moves the stage, and waits for the move to end. */
  async drive(button: string) {
    await this.button(button).click();
    await expect(this.button(button)).toBeEnabled();
  }

  recorded(name: string) {
    return this.page.getByRole('group', { name: `Recorded ${name}`, exact: true });
  }

  /** Records where the stage stands as the centre of this well. */
  async recordWell(well: string) {
    await this.field('Well').fill(well);
    await this.button(`Record ${well}`).click();
    await expect(this.recorded(well)).toBeVisible();
  }

  get dialog() {
    return this.page.getByRole('dialog');
  }

  /** The topmost plate, which is a dialog's while one is open. */
  get plate() {
    return this.page.getByRole('application').last();
  }

  /** The place in the window of a well, or with an empty row or column, of a heading. */
  async plateSpot(row: string, column: string) {
    const heading = (text: string) => this.plate.getByText(text, { exact: true }).first().boundingBox();
    const [across, down] = [await heading(column || row), await heading(row || column)];
    return [across.x + across.width / 2, down.y + down.height / 2] as const;
  }

  /** One of the choices under "Start from". */
  async startFrom(name: string | RegExp) {
    await this.button('Start from').click();
    await this.page.getByRole('menuitem', { name }).click();
  }

  async start() {
    await this.goToStep('Review');
    await this.button('Start scan').click();
  }

  async untilComplete(timeout = 120_000) {
    await expect(this.status).toHaveText('Scan complete', { timeout });
  }

  /** Exports the finished well scan, and gives the rows by their headings. */
  async exportCsv(path: string): Promise<Record<string, string>[]> {
    await this.withFile('Export CSV…', path);
    await this.dialog.locator('button[type=submit]').click();
    await expect(this.dialog).toBeHidden();
    return parse(readFileSync(path), { columns: true, bom: true });
  }

  /** Saves the PDF report. Gives its text, or undefined where poppler's reader is not installed. */
  async report(path: string) {
    await this.withFile('Report', path);
    await this.page.getByRole('menuitem', { name: 'PDF report…' }).click();
    await expect(this.page.getByText(`Saved ${path}`)).toBeVisible();
    expect(readFileSync(path).subarray(0, 5).toString()).toBe('%PDF-');
    return spawnSync('pdftotext', ['-layout', path, '-'], { encoding: 'utf8' }).stdout ?? undefined;
  }

  async exportFrames(form: 'CSV…' | 'TileConfiguration.txt for Fiji…', path: string) {
    await this.withFile('Export frame positions', path);
    await this.page.getByRole('menuitem', { name: form, exact: true }).click();
    await expect(this.page.getByText(`Saved ${path}`)).toBeVisible();
    return readFileSync(path, 'utf8');
  }
}
