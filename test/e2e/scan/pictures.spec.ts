import { writeFileSync } from 'node:fs';
import { expect, test } from '../support/app';
import { WizardPage } from './wizard-page';

test.skip(!process.env.DOC_PICTURES, 'Set DOC_PICTURES=1 to take the pictures of docs/scanning.md again.');

test('the first scan of the manual, with its pictures', async ({ launch }) => {
  test.slow();
  const app = await launch({ demo: true });
  const wizard = new WizardPage(app);
  const picture = async (name: string) => {
    await app.page.mouse.move(0, 0);
    const shot = await app.page.screenshot({ animations: 'disabled' });
    // Electron's encoder packs a PNG tighter than the one that takes the screenshot.
    const packed = await app.inMain(
      ({ nativeImage }, base64) =>
        nativeImage.createFromBuffer(Buffer.from(base64, 'base64')).toPNG().toString('base64'),
      shot.toString('base64'),
    );
    writeFileSync(`docs/images/${name}.png`, packed, 'base64');
  };
  await app.goTo('Scan');
  await wizard.next();
  await wizard.home();
  await wizard.drive('Drive to the simulated A1');
  await wizard.recordWell('A1');
  await expect(app.page.getByRole('group', { name: 'Live reading' })).toContainText('8.2');
  await picture('scan-origin');
  await wizard.button('Skip to review').click();
  await app.page.getByLabel("Disable the modules' other channels").check();
  await expect(wizard.plan).toContainText('96 wells');
  await picture('scan-review');
  await wizard.button('Start scan').click();
  await wizard.untilComplete();
  await picture('scan-run');
  await wizard.goToStep('Origin');
  await wizard.button('Refine the origin').click();
  await expect(wizard.recorded('H1')).toBeVisible({ timeout: 120_000 });
  await picture('scan-find');
});
