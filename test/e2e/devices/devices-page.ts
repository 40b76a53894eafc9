import { expect, type App } from '../support/app';

/** The Devices screen, as a technician uses it. */
export class DevicesPage {
  readonly page;

  constructor(app: App) {
    this.page = app.page;
  }

  get dialog() {
    return this.page.getByRole('dialog');
  }

  press(name: string, within = this.page.locator('body')) {
    return within.getByRole('button', { name, exact: true }).click();
  }

  search(endpoint: string) {
    return this.page.getByRole('group', { name: `Search of ${endpoint}`, exact: true });
  }

  module(title: string) {
    return this.page.getByRole('group', { name: title, exact: true });
  }

  /** Typed, since the list shows only the machine's own ports, which no test opens. */
  async choosePort(endpoint: string) {
    await this.page.getByRole('textbox', { name: 'Another port' }).fill(endpoint);
    await this.press('Add');
  }

  async addFound(endpoint: string) {
    await this.search(endpoint).getByRole('button', { name: 'Add to bench' }).click({ timeout: 90_000 });
    await expect(this.search(endpoint)).toBeHidden();
  }

  async fill(fields: Record<string, string>) {
    for (const [name, text] of Object.entries(fields))
      await this.dialog.getByRole('textbox', { name, exact: true }).fill(text);
  }

  async save() {
    await this.press('Save', this.dialog);
    await expect(this.dialog).toBeHidden();
  }

  async nameChannels(title: string, names: Record<string, string>) {
    await this.press('Name channels', this.module(title));
    await this.fill(names);
    await this.save();
  }
}
