import { ActionIcon, Button, Group } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconArrowBackUp, IconArrowForwardUp } from '@tabler/icons-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { inPlateOrder } from '../../shared/analysis/labels';
import type { PlateSetup } from '../../shared/analysis/plate-state';
import type { Imported } from '../../shared/imported';
import type { Plate } from '../../shared/plate/plate';
import { parseWell, type Grid } from '../../shared/plate/wells';
import { attempt } from '../notices';
import { AnalysisFields, type AnalysisFieldsProps } from './AnalysisFields';
import { importChecked, pasteChecked } from './ImportDialog';
import { MapView } from './MapView';
import { MarkForm } from './MarkForm';

const MOST_UNDONE = 100;
const NO_WELLS: ReadonlySet<string> = new Set();

export type EditorPart = 'Plate map' | 'Analysis';

interface PlateEditorProps {
  plate: Plate | Grid;
  setup: PlateSetup;
  /** Those that can be analysed, the likeliest first. */
  channels: AnalysisFieldsProps['channels'];
  /** Undefined while something else is on show. Undo then keeps its steps. */
  part: EditorPart | undefined;
  pictureHeight: string;
  onChange(setup: PlateSetup): void;
  /** Lays the two halves out. */
  children(tools: ReactNode, picture: ReactNode): ReactElement;
}

interface History {
  past: PlateSetup[];
  future: PlateSetup[];
  /** The field that made the last step. What is typed into one field is one step. */
  typedIn?: Element;
}

function useUndo(
  setup: PlateSetup,
  onChange: (setup: PlateSetup) => void,
): { change(next: PlateSetup, typedIn?: Element): void; undo?(): void; redo?(): void } {
  const [history, setHistory] = useState<History>({ past: [], future: [] });
  const { past, future } = history;
  const go = (to: PlateSetup, next: History): void => {
    setHistory(next);
    onChange(to);
  };
  const [before, after] = [past.at(-1), future.at(-1)];
  return {
    change: (next, typedIn) =>
      go(next, {
        past: typedIn && typedIn === history.typedIn ? past : [...past.slice(-MOST_UNDONE), setup],
        future: [],
        typedIn,
      }),
    undo: before && (() => go(before, { past: past.slice(0, -1), future: [...future, setup] })),
    redo: after && (() => go(after, { past: [...past, setup], future: future.slice(0, -1) })),
  };
}

/** Edits a plate's map and analysis, for a protocol and for a finished run alike. */
export function PlateEditor({
  plate,
  setup,
  channels,
  part,
  pictureHeight,
  onChange,
  children,
}: PlateEditorProps): ReactElement {
  const [selected, select] = useState(NO_WELLS);
  const { change, undo, redo } = useUndo(setup, onChange);
  const wells = inPlateOrder(selected);
  const take = (work: Promise<Imported | undefined>): void =>
    void attempt(work).then((imported) => {
      if (imported?.kind !== 'plate-map') return;
      change({ ...setup, labels: imported.labels });
      select(NO_WELLS);
    });
  const paste = (): void => take(pasteChecked({ plate, at: parseWell(wells[0] ?? '') }, setup.labels));
  const unlessInDialog = (work?: () => void) => (): void =>
    void (document.querySelector('[aria-modal="true"]') ?? work?.());
  useHotkeys(
    part
      ? [
          ['mod+Z', unlessInDialog(undo)],
          ['mod+Y', unlessInDialog(redo)],
          ['mod+shift+Z', unlessInDialog(redo)],
          ['mod+V', unlessInDialog(paste)],
        ]
      : [],
  );
  const tools = (
    <>
      <Group gap={6} wrap="nowrap" justify="end">
        {part === 'Plate map' && (
          <>
            <Button
              variant="default"
              size="xs"
              onClick={() => take(importChecked({ wanted: 'plate-map', plate }, setup.labels))}
            >
              Import…
            </Button>
            <Button variant="default" size="xs" mr="auto" onClick={paste}>
              Paste…
            </Button>
          </>
        )}
        <ActionIcon
          variant="default"
          size={30}
          aria-label="Undo"
          title="Undo"
          data-repeats
          disabled={!undo}
          onClick={undo}
        >
          <IconArrowBackUp size={16} aria-hidden />
        </ActionIcon>
        <ActionIcon
          variant="default"
          size={30}
          aria-label="Redo"
          title="Redo"
          data-repeats
          disabled={!redo}
          onClick={redo}
        >
          <IconArrowForwardUp size={16} aria-hidden />
        </ActionIcon>
      </Group>
      {part === 'Analysis' ? (
        <AnalysisFields
          {...{ ...setup, channels }}
          onChange={(analysis) =>
            change(
              { ...setup, analysis },
              document.querySelector('input:not([type="checkbox"]):focus') ?? undefined,
            )
          }
        />
      ) : (
        <>
          <MarkForm
            {...{ setup, wells }}
            channel={setup.analysis?.channel ?? channels[0]?.name}
            onMark={(marked) => {
              change(marked);
              select(NO_WELLS);
            }}
          />
          {wells.length > 0 && (
            <Button variant="subtle" size="compact-xs" onClick={() => select(NO_WELLS)}>
              Choose none
            </Button>
          )}
        </>
      )}
    </>
  );
  const picture = (
    <MapView
      label="Plate map"
      {...{ ...setup, plate }}
      maxHeight={pictureHeight}
      {...(part === 'Plate map' && { selected, onSelect: select })}
    />
  );
  return children(tools, picture);
}
