import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Settings } from '../../../app/electron/settings';
import { themeSchema } from '../../../shared/ipc/app';
import { tempFile } from '../../support/temp';

async function settingsFrom(content: string) {
  const path = tempFile('settings.json', content);
  return { settings: await Settings.load(dirname(path)), onDisk: () => readFileSync(path, 'utf8') };
}

describe("the app's settings", () => {
  it('reads version 1', async () => {
    const { settings } = await settingsFrom(readFileSync('test/fixtures/v1/settings.json', 'utf8'));
    expect(settings.get('theme', themeSchema)).toBe('dark');
  });

  it.each(['{"theme": "da', '[]', '{"theme": 7}'])('starts afresh from %s', async (content) => {
    const { settings, onDisk } = await settingsFrom(content);
    expect(settings.get('theme', themeSchema)).toBeUndefined();
    await settings.set('theme', 'light');
    expect(JSON.parse(onDisk())).toEqual({ format: 'benchline-settings', version: 1, theme: 'light' });
  });

  it('leaves a newer file as it is', async () => {
    const content = '{"format": "benchline-settings", "version": 2, "theme": "dark"}';
    const { settings, onDisk } = await settingsFrom(content);
    expect(settings.get('theme', themeSchema)).toBeUndefined();
    await settings.set('theme', 'light');
    expect([settings.get('theme', themeSchema), onDisk()]).toEqual(['light', content]);
  });
});
