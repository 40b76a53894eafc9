import { writeFrameCsv, writeTileConfiguration } from '../../../main/scan/frame-export';
import { keptOnWords } from '../../../main/scan/kept-on';
import { planScan } from '../../../main/scan/plan-scan';
import { writeProtocolFile } from '../../../main/scan/protocol-file';
import type { Scan } from '../../../main/scan/scan';
import { resumeScan, startScan } from '../../../main/scan/start-scan';
import { demoWellCentreMm } from '../../../main/simulator/demo-plate';
import { ELISA_LAMP, elisaA1Mm } from '../../../main/simulator/elisa-plate';
import { DraftFile } from '../../../main/wizard/draft-file';
import { FollowedScan } from '../../../main/wizard/followed-scan';
import { readAside } from '../../../main/wizard/read-aside';
import { BenchlineError } from '../../../shared/errors';
import { camerasSchema, type ScanRun } from '../../../shared/ipc/scan';
import { DEFAULT_CAMERAS } from '../../../shared/scan/camera';
import { previewOf } from '../../../shared/wizard/preview';
import { READER_THREAD, type AreaHandlers } from '../context';
import { scanStageHandlers } from './scan-stage';

const PROTOCOL_FILES = [{ name: 'Scan protocols', extensions: ['json'] }];

export const scanHandlers: AreaHandlers<'scan'> = (context) => {
  const { workbench, dialogs, settings } = context;
  const draftFile = new DraftFile(context.dataDir);
  let previewing = new AbortController();
  let followed: FollowedScan | undefined;

  const follow = (scan: Scan): ScanRun => {
    followed = new FollowedScan(scan, context.store, workbench.require().clock, (progress) =>
      context.send('scan', 'progress', progress),
    );
    return followed.view();
  };

  workbench.renamed.on((renames) => void draftFile.rename(renames).catch(context.reportError));

  return {
    ...scanStageHandlers(context),
    restore: async () => ({
      draft: await draftFile.read().catch((error: unknown) => void context.reportError(error)),
      cameras: settings.get('cameras', camerasSchema) ?? [...DEFAULT_CAMERAS],
    }),
    keepDraft: (draft) => draftFile.keep(draft),
    keepCameras: (cameras) => settings.set('cameras', cameras),

    async openProtocol() {
      const path = await dialogs.open({ title: 'Open a protocol', filters: PROTOCOL_FILES });
      return path === undefined ? undefined : readAside(READER_THREAD, { reader: 'protocol', path });
    },
    async saveProtocol(protocol) {
      const path = await dialogs.save({
        title: 'Save the protocol',
        filters: PROTOCOL_FILES,
        name: `${protocol.name}.json`,
      });
      if (path) await writeProtocolFile(path, protocol);
      return path;
    },
    async exportFrames({ form, protocol }) {
      const plan = protocol ? await planScan(workbench.require(), protocol) : followed?.scan.plan;
      if (plan?.kind !== 'imaging')
        throw new BenchlineError('invalid-input', 'Only an imaging scan has frames.');
      const tiles = form === 'tiles';
      const path = await dialogs.save({
        title: 'Export the frame positions',
        filters: [
          tiles
            ? { name: 'Fiji tile configuration', extensions: ['txt'] }
            : { name: 'CSV', extensions: ['csv'] },
        ],
        name: tiles ? 'TileConfiguration.txt' : `${plan.protocol.name} frames.csv`,
      });
      if (!path) return undefined;
      await (tiles
        ? writeTileConfiguration(path, plan)
        : writeFrameCsv(path, plan, { semicolons: form === 'semicolons' }));
      return path;
    },

    channels() {
      const bench = workbench.current;
      const demoA1Mm = bench?.simulated ? demoWellCentreMm(0, 0) : undefined;
      const demoElisa = demoA1Mm && { lamp: ELISA_LAMP, a1Mm: elisaA1Mm() };
      return { inputs: bench?.io.inputs() ?? [], outputs: bench?.io.outputs() ?? [], demoA1Mm, demoElisa };
    },
    async read(name) {
      const { io } = workbench.require();
      const [reading] = await io.read([name]);
      if (!reading) throw new BenchlineError('unknown-name', `The bench has no channel "${name}".`);
      return { ...reading, unit: io.inputs().find((input) => input.name === name)?.unit ?? '' };
    },
    readTimes(names) {
      const { io } = workbench.require();
      return {
        usualMs: io.freshReadMs(names),
        narrowedMs: io.freshReadMs(names, { unusedDisabled: true }),
        keptOn: keptOnWords(io, names),
      };
    },
    async preview(protocol) {
      previewing.abort();
      const { signal } = (previewing = new AbortController());
      return previewOf(await planScan(workbench.require(), protocol, { signal }));
    },

    start: async ({ protocol, tags, home }) =>
      follow(await startScan(workbench.require(), protocol, { store: context.store, details: tags, home })),
    resumeStored: async ({ runId, home }) =>
      follow(await resumeScan(workbench.require(), runId, { store: context.store, home })),
    current: () => followed?.view(),
    pause: () => followed?.scan.pause(),
    resume: (options) => followed?.scan.resume(options),
    abort: () => followed?.scan.abort(),
  };
};
