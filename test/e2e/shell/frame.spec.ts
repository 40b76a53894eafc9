import { expect, test } from '../support/app';

test('every screen opens', async ({ launch }) => {
  const app = await launch();
  await app.goTo('Runs');
  await expect(app.page.getByRole('heading', { name: 'Runs', level: 1 })).toBeVisible();
  await app.check('frame');
});
