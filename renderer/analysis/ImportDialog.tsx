import { Button, Checkbox, Group, Loader, Text } from '@mantine/core';
import { modals } from '@mantine/modals';
import { useEffect, useMemo, useState, type ReactElement } from 'react';
import { overlaid } from '../../shared/analysis/labels';
import { BenchlineError, toFault } from '../../shared/errors';
import { QUESTIONS, type Answers, type ImportPreview, type QuestionKey } from '../../shared/import-choices';
import { countOf, describeImport, type Imported } from '../../shared/imported';
import type { ImportRequest } from '../../shared/ipc/analysis';
import { parseWell, wellName } from '../../shared/plate/wells';
import type { Labels } from '../../shared/scan/protocol';
import { api } from '../api';
import { NameField } from '../components/NameField';
import { AreaView } from '../components/plate/AreaView';
import { PlateView } from '../components/plate/PlateView';
import { Hint, Notice } from '../scan/parts';
import { FocusPicture } from '../scan/steps/FocusPicture';
import classes from './analysis.module.css';
import { MapView } from './MapView';
import { Pick } from './Pick';

const PICTURE_HEIGHT = 'max(200px, min(420px, 100vh - 370px))';
/** What the readers call a column that has no heading. */
const UNNAMED = 'Label';
const NEEDS_PLATE = 'A plate map needs a plate. Choose the plate, then import its map.';

interface ImportProps {
  request: ImportRequest;
  /** Those that the plate has already. */
  labels?: Labels;
  onImport(imported: Imported): void;
  onCancel(): void;
}

/** The last reading, and whether it is of this very request. */
function usePreview(request: ImportRequest): [ImportPreview | undefined, boolean] {
  const [read, setRead] = useState<{ request: ImportRequest; preview: ImportPreview }>();
  useEffect(() => {
    let wanted = true;
    void api.analysis
      .previewImport(request)
      .catch((error: unknown) => ({ source: '', questions: [], fault: toFault(error) }))
      .then((preview) => wanted && setRead({ request, preview }));
    return () => void (wanted = false);
  }, [request]);
  return [read?.preview, read?.request === request];
}

/** What was said about one sheet or layout does not hold for another. */
function withAnswer(answers: Answers | undefined, key: QuestionKey, value: string): Answers {
  if (key === 'sheet') return { sheet: value };
  if (key === 'layout') return { ...(answers?.sheet && { sheet: answers.sheet }), layout: value };
  return { ...answers, [key]: value };
}

function Picture({ imported }: { imported: Exclude<Imported, { kind: 'plate-map' }> }): ReactElement {
  const look = { label: 'What was read', maxHeight: PICTURE_HEIGHT };
  switch (imported.kind) {
    case 'labware':
      return <PlateView {...look} plate={imported.plate} />;
    case 'positions':
      return <AreaView {...look} places={imported.positions} />;
    case 'focus-map':
      return <FocusPicture valuesUm={imported.offsetsUm} caption="What was read" />;
  }
}

function ImportCheck({ labels, onImport, onCancel, ...props }: ImportProps): ReactElement {
  const [request, setRequest] = useState(props.request);
  const { plate, pasted, at = { row: 0, column: 0 } } = request;
  const [preview, fresh] = usePreview(request);
  const [keeps, setKeeps] = useState(pasted !== undefined);
  const [name, setName] = useState(UNNAMED);
  const { imported, questions = [] } = preview ?? {};
  const map = imported?.kind === 'plate-map' ? imported.labels : undefined;
  const isUnnamed = map?.columns.join() === UNNAMED;
  const named = useMemo(() => (map && isUnnamed ? { ...map, columns: [name] } : map), [map, isUnnamed, name]);
  const layout = questions.find(({ key }) => key === 'layout')?.chosen;
  const isBlock = layout === 'block';
  const isPositionList = layout === 'positions';
  const problem = preview?.fault?.message ?? (map && !plate ? NEEDS_PLATE : undefined);
  const had = labels?.wells.length ?? 0;
  if (!preview) return <Loader display="block" mx="auto" my="xl" role="status" aria-label="Reading" />;
  const accept = (read: Imported): void =>
    onImport(
      named
        ? { kind: 'plate-map', notes: read.notes, labels: keeps ? overlaid(labels, named) : named }
        : read,
    );
  return (
    <>
      <div
        className={classes.split}
        style={{ maxHeight: 'calc(100vh - 250px)', '--picture-height': PICTURE_HEIGHT } as object}
      >
        <div className={classes.tools}>
          <Text size="sm" fw={600} style={{ overflowWrap: 'anywhere' }}>
            {preview.source}
          </Text>
          {imported && (
            <Text size="sm">
              {describeImport(named ? { kind: 'plate-map', labels: named, notes: [] } : imported)}.
            </Text>
          )}
          <Notice kind="problem">{problem}</Notice>
          <Notice kind="warning">{preview.asking}</Notice>
          {questions.map(({ key, options, chosen = '' }) => (
            <Pick
              key={key}
              label={QUESTIONS[key]}
              options={[
                ...(chosen ? [] : [['', 'Choose…'] as const]),
                ...options.map(({ value, label }) => [value, label] as const),
              ]}
              value={fresh ? chosen : (request.answers?.[key] ?? chosen)}
              onChange={(value) =>
                value && setRequest({ ...request, answers: withAnswer(request.answers, key, value) })
              }
            />
          ))}
          {isUnnamed && (
            <NameField
              label="Heading for these labels"
              description="Such as Sample, Type or Conc"
              value={name}
              onChange={setName}
            />
          )}
          {isBlock && plate && (
            <Hint>The first cell goes to {wellName(at)}. Click another well to start there.</Hint>
          )}
          {map && had > 0 && (
            <Checkbox
              label={`Keep the labels of ${countOf(had, 'well')}, and add these`}
              checked={keeps}
              onChange={() => setKeeps(!keeps)}
            />
          )}
          {imported?.notes.map((note, index) => (
            <Notice key={index} kind="info">
              {note}
            </Notice>
          ))}
        </div>
        <div className={classes.wide}>
          {imported && imported.kind !== 'plate-map' ? (
            <Picture imported={imported} />
          ) : (
            plate &&
            !isPositionList && (
              <MapView
                label="What was read"
                {...{ plate, labels: named }}
                maxHeight={PICTURE_HEIGHT}
                onPick={isBlock ? (well) => setRequest({ ...request, at: parseWell(well) }) : undefined}
              />
            )
          )}
        </div>
      </div>
      <Group justify="end" mt="sm">
        <Button variant="default" onClick={onCancel}>
          Cancel
        </Button>
        <Button
          disabled={!imported || !fresh || problem !== undefined}
          onClick={() => imported && accept(imported)}
        >
          Import
        </Button>
      </Group>
    </>
  );
}

function check(request: ImportRequest, labels: Labels | undefined): Promise<Imported | undefined> {
  const modalId = 'import';
  const plate = request.plate && { rows: request.plate.rows, columns: request.plate.columns };
  return new Promise((resolve) => {
    const end = (imported?: Imported): void => {
      resolve(imported);
      modals.close(modalId);
    };
    modals.open({
      modalId,
      title: 'Check the import',
      size: 1040,
      closeOnClickOutside: false,
      onClose: () => resolve(undefined),
      children: (
        <ImportCheck request={{ ...request, plate }} labels={labels} onImport={end} onCancel={() => end()} />
      ),
    });
  });
}

/** Asks for a file, and shows how it is read. Undefined unless the user accepts that. */
export async function importChecked(request: ImportRequest, labels?: Labels): Promise<Imported | undefined> {
  return (await api.analysis.chooseImport(request.wanted)) ? check(request, labels) : undefined;
}

/** The same for cells that were copied from a spreadsheet. */
export async function pasteChecked(
  request: Omit<ImportRequest, 'wanted'>,
  labels?: Labels,
): Promise<Imported | undefined> {
  const pasted = await api.analysis.clipboardText();
  if (pasted.trim() === '')
    throw new BenchlineError(
      'invalid-input',
      'There is nothing to paste. Copy the cells in your spreadsheet first.',
    );
  return check({ ...request, wanted: 'plate-map', pasted }, labels);
}
