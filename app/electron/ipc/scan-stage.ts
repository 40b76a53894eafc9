import { withDeadline } from '../../../main/clock';
import { ELISA_LAMP } from '../../../main/simulator/elisa-plate';
import { demoPicture } from '../../../main/simulator/objective';
import { findCentre, wellShapeOf } from '../../../main/wizard/find-centre';
import { findFocus } from '../../../main/wizard/find-focus';
import { refineOrigin } from '../../../main/wizard/refine-origin';
import type { SearchOptions } from '../../../main/wizard/search';
import { checkTravelSettings, goToLoad, goToPlace, readPlace } from '../../../main/wizard/stage-place';
import { triggerCamera } from '../../../main/wizard/test-shots';
import { BenchlineError } from '../../../shared/errors';
import type { Handlers } from '../../../shared/ipc/map';
import { pictureScalesSchema, type scanStageIpc } from '../../../shared/ipc/scan-stage';
import { withTravelSettings } from '../../../shared/wizard/travel-settings';
import type { AppContext } from '../context';

const PICTURE_WITHIN_MS = 5000;

const noPicture = (): Error =>
  new BenchlineError(
    'device-fault',
    'The camera gave no picture, so the search ended. Keep its picture on the screen.',
  );

export function scanStageHandlers(
  context: AppContext,
): Pick<Handlers<'scan'>, keyof typeof scanStageIpc.calls> {
  const { workbench, settings } = context;
  let searches = new AbortController();
  let triggering: object | undefined;
  let wanted: { id: number; answer(value: number | null): void } | undefined;

  const stopSearch = (): void => {
    searches.abort(new BenchlineError('aborted', 'The search was stopped.'));
    searches = new AbortController();
  };
  context.windowLost.on((loss) => {
    // The camera's own software takes the keyboard whenever the user turns to it.
    if (loss === 'blurred') return;
    stopSearch();
    triggering = undefined;
  });

  async function askSharpness(signal: AbortSignal): Promise<number> {
    const id = (wanted?.id ?? 0) + 1;
    const answered = new Promise<number | null>((answer) => (wanted = { id, answer }));
    context.send('scan', 'sharpnessWanted', id);
    const { clock } = workbench.require();
    const value = await withDeadline(answered, {
      clock,
      signal,
      timeoutMs: PICTURE_WITHIN_MS,
      timeoutError: noPicture,
    });
    if (value === null) throw noPicture();
    return value;
  }

  const optionsOf = ({
    channel,
    lamp,
    settleMs,
  }: Pick<SearchOptions, 'lamp' | 'settleMs'> & { channel?: string }): SearchOptions => ({
    source: channel ?? askSharpness,
    lamp,
    settleMs,
    signal: searches.signal,
    onCurves: (curves) => context.send('scan', 'curves', curves),
  });

  return {
    place: ({ withFocus }) => readPlace(workbench.require(), withFocus),
    goTo: ({ home, ...place }) => goToPlace(workbench.require(), place, home),
    goToLoad: ({ home }) => goToLoad(workbench.require(), home),
    setTravel: (travel) =>
      workbench.updateConfig((config) => {
        checkTravelSettings(workbench.require(), travel);
        return withTravelSettings(config, travel);
      }),

    findCentre: ({ plate, swapped, ...search }) =>
      findCentre(workbench.require(), wellShapeOf(plate, swapped), optionsOf(search)),
    refineOrigin: ({ plate, calibration, ...search }) =>
      refineOrigin(workbench.require(), plate, calibration, optionsOf(search)),
    findFocus: ({ rangeMm, ...search }) => findFocus(workbench.require(), rangeMm, optionsOf(search)),
    stopSearch,
    sharpness: ({ id, value }) => (wanted?.id === id ? wanted.answer(value) : undefined),

    simulatedPicture() {
      const bench = workbench.current;
      const [xMm, yMm, focusMm] = (['x', 'y', 'focus'] as const).map((role) => {
        const state = bench?.axes.byRole(role)?.state();
        return state?.description?.homed ? state.position : undefined;
      });
      if (!bench?.simulated || xMm === undefined || yMm === undefined) return undefined;
      const isElisaLit = bench.io.outputs().some(({ name, value }) => name === ELISA_LAMP && value === true);
      return demoPicture(xMm, yMm, focusMm ?? 0, isElisaLit);
    },
    pictureScales: () => settings.get('pictureScales', pictureScalesSchema) ?? [],
    keepPictureScales: (scales) => settings.set('pictureScales', scales),
    testShot: (trigger) => triggerCamera(workbench.require(), trigger),
    keepTriggering(trigger) {
      const mine = (triggering = {});
      return triggerCamera(workbench.require(), trigger, () => triggering === mine);
    },
    stopTriggering: () => void (triggering = undefined),
  };
}
