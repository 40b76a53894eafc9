import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, type App } from '../support/app';
import { WizardPage } from './wizard-page';

/** The page of a maximised window, under the title, the menu and the task bar. */
const DISPLAYS = [
  { width: 1920, height: 950, zoom: 1.25 },
  { width: 1920, height: 930, zoom: 1.5 },
  { width: 1366, height: 670, zoom: 1.25 },
  { width: 1366, height: 650, zoom: 1.5 },
];

/** Runs in the page. With `roomy`, nothing may need scrolling sideways, and the jog arrows none at all. */
function layoutProblems(roomy: boolean): string[] {
  const nameOf = (element: Element) =>
    (element.getAttribute('aria-label') ?? (element.textContent || element.outerHTML)).slice(0, 50);
  const parentsOf = ({ parentElement: parent }: Element): Element[] =>
    parent ? [parent, ...parentsOf(parent)] : [];
  const isHit = (element: Element) => {
    const { left, top, width, height } = element.getBoundingClientRect();
    const hit = document.elementFromPoint(left + width / 2, top + height / 2);
    return element.parentElement.contains(hit) || Boolean(hit?.closest('label'));
  };
  const root = document.querySelector('[role=dialog]') ?? document.body;
  const shown = (selector: string) =>
    [...root.querySelectorAll(selector)].filter((element) => element.getBoundingClientRect().width > 4);
  // An axis's travel is drawn as a thin bar.
  const pictures = shown('svg[role]:not([aria-label^="Travel of"]), canvas');
  const problems = [
    ...pictures
      .filter((picture) => picture.getBoundingClientRect().height < (roomy ? 70 : 40))
      .map((picture) => `"${nameOf(picture)}" has collapsed`),
    ...shown('[aria-label="Jog pad"] button:has(svg)')
      .filter((arrow) => roomy && !isHit(arrow))
      .map((arrow) => `"${nameOf(arrow)}" is off the screen`),
  ];
  for (const control of [
    ...shown('button:enabled, input:enabled:not([data-type=hidden]), select:enabled, a[href]'),
    ...pictures,
  ]) {
    control.scrollIntoView({ block: 'center', inline: 'nearest', behavior: 'instant' });
    const scrolled = parentsOf(control).filter(({ scrollLeft, scrollTop }) => scrollLeft + scrollTop > 0);
    const isBarred = scrolled.some((parent) => {
      const { overflowX, overflowY } = getComputedStyle(parent);
      return (
        (parent.scrollLeft > 4 && overflowX === 'hidden') || (parent.scrollTop > 4 && overflowY === 'hidden')
      );
    });
    if (isBarred || !(pictures.includes(control) || isHit(control)))
      problems.push(`"${nameOf(control)}" is out of reach`);
    else if (roomy && scrolled.some(({ scrollLeft }) => scrollLeft > 4))
      problems.push(`"${nameOf(control)}" needs scrolling sideways`);
    for (const parent of scrolled) parent.scrollTo(0, 0);
  }
  return problems;
}

async function checkZoomed(app: App, name: string) {
  for (const display of DISPLAYS) {
    const { width, zoom } = display;
    await app.inMain(({ BrowserWindow }, { width, height, zoom }) => {
      const [window] = BrowserWindow.getAllWindows();
      window.setContentSize(width, height);
      window.webContents.setZoomFactor(zoom);
    }, display);
    await app.page.waitForFunction((wanted) => Math.abs(innerWidth - wanted) < 3, width / zoom);
    await app.page.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    });
    const where = `${name}-${width}-${100 * zoom}`;
    if (process.env.SCREENSHOTS) {
      const png = await app.inWindow(async (window) =>
        (await window.capturePage()).toPNG().toString('base64'),
      );
      writeFileSync(join(process.env.SCREENSHOTS, `zoom-${where}.png`), png, 'base64');
    }
    expect.soft(await app.page.evaluate(layoutProblems, width >= 1920), where).toEqual([]);
  }
}

test('every screen works at 125% and 150%, and nothing is out of reach on a small one', async ({
  launch,
}) => {
  const app = await launch({ demo: true });
  const wizard = new WizardPage(app);
  await app.goTo('Scan');
  await checkZoomed(app, 'Sample');
  await wizard.next();
  await wizard.home();
  await wizard.drive('Drive to the simulated A1');
  await wizard.recordWell('A1');
  await checkZoomed(app, 'Origin');
  await wizard.next();
  await wizard.field('Wells').fill('A1:A2');
  for (const step of ['Wells', 'Acquisition', 'Focus', 'Review'] as const) {
    await wizard.goToStep(step);
    await checkZoomed(app, step);
  }
  await wizard.start();
  await wizard.untilComplete();
  await checkZoomed(app, 'Run');
  await wizard.button('Show in Runs').click();
  await app.page.getByRole('tab', { name: 'Plate', exact: true }).waitFor();
  await checkZoomed(app, 'Runs');
  await app.goTo('Sequences');
  await wizard.button('Start from').click();
  await app.page.getByRole('menuitem', { name: /^Valve cycle/ }).click();
  await expect(app.page.getByRole('menu')).toBeHidden();
  await checkZoomed(app, 'Sequences');
  for (const screen of ['Devices', 'Live', 'Motion'] as const) {
    await app.goTo(screen);
    await app.page.getByRole('heading', { level: 1, name: screen }).waitFor();
    await checkZoomed(app, screen);
  }
});
