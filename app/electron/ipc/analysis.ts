import { clipboard } from 'electron';
import { PlateViewer } from '../../../main/analysis/plate-viewer';
import { editPlate, plateStateOf } from '../../../main/analysis/run-edits';
import { readAside } from '../../../main/wizard/read-aside';
import type { ImportRequest } from '../../../shared/ipc/analysis';
import { READER_THREAD, type AreaHandlers } from '../context';
import type { FileRequest } from '../dialogs';

const TABLES = ['csv', 'tsv', 'txt', 'xlsx'];

const FILES: Record<ImportRequest['wanted'], FileRequest> = {
  sample: {
    title: 'Import labware, a plate map or a position list',
    filters: [{ name: 'Labware, plate maps and position lists', extensions: ['json', ...TABLES, 'pos'] }],
  },
  'plate-map': { title: 'Import a plate map', filters: [{ name: 'Plate maps', extensions: TABLES }] },
  'focus-map': {
    title: 'Load a focus map',
    filters: [{ name: 'Focus maps', extensions: ['npy', ...TABLES] }],
  },
};

export const analysisHandlers: AreaHandlers<'analysis'> = (context) => {
  let path = '';
  let kept: PlateViewer | undefined;
  const viewer = (): PlateViewer => (kept ??= new PlateViewer(context.store));
  return {
    async chooseImport(wanted) {
      path = (await context.dialogs.open(FILES[wanted])) ?? '';
      return path !== '';
    },
    previewImport: (options) => readAside(READER_THREAD, { reader: 'preview', path, options }),
    clipboardText: () => clipboard.readText(),
    setup: (id) => plateStateOf(context.store, context.store.get(id)),
    plate: (id) => viewer().plate(id),
    curves: ({ id, channel }) => viewer().curves(id, channel),
    edit: ({ id, edits }) => editPlate(context.store, id, edits),
  };
};
