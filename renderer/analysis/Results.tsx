import { Group, Loader, Text } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { useCallback, useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { MODEL_NAMES } from '../../shared/analysis/curves';
import { LabelIndex } from '../../shared/analysis/labels';
import { describeFlags, type AnalysisResult } from '../../shared/analysis/result';
import { detailTables, formatCell, summaryTable, wellsTable } from '../../shared/analysis/tables';
import type { StoredPlate } from '../../shared/analysis/view';
import type { Grid } from '../../shared/plate/wells';
import { api } from '../api';
import { PlateView } from '../components/plate/PlateView';
import { SavePictureButton } from '../components/SavePictureButton';
import { Hint, Notice } from '../scan/parts';
import classes from './analysis.module.css';
import { CURVE_KEY, CurvePlot } from './CurvePlot';
import { Pick } from './Pick';
import { withReadableHeadings } from './readable';
import { ResultTableView } from './ResultTableView';
import { useUnsaved } from './RunPlateMap';
import { useFollowed } from './use-followed';
import { WellDialog } from './WellDialog';

type Quantity = 'concentration' | 'recoveryPercent' | 'corrected' | 'value';

interface ResultsProps {
  runId: number;
  plate?: Grid;
}

function quantitiesOf({
  fit,
  blank,
  unit,
  concentrationUnit,
  absorbance,
  measure,
}: AnalysisResult): [Quantity, string, string][] {
  const value = measure && measure !== 'end' ? 'Slope' : absorbance ? 'Absorbance' : 'Reading';
  const all: ([Quantity, string, string] | false)[] = [
    Boolean(fit?.parameters) && ['concentration', 'Concentration', concentrationUnit],
    Boolean(blank?.n) && ['corrected', `${value} less the blank`, unit],
    ['value', value, unit],
    Boolean(fit?.parameters) && ['recoveryPercent', 'Recovery of the standards', '%'],
  ];
  return all.filter((quantity) => quantity !== false);
}

function headline({ fit, controls }: AnalysisResult): string {
  const curve = fit?.parameters && `${MODEL_NAMES[fit.model]}, R² = ${formatCell(fit.rSquared)}`;
  const quality = controls && controls.zPrime !== null && `Z′ ${formatCell(controls.zPrime)}`;
  return [curve, quality].filter(Boolean).join(' · ');
}

function Analysed({
  runId,
  plate,
  result,
  stored,
}: ResultsProps & { result: AnalysisResult; stored: StoredPlate }): ReactElement {
  const [picked, pick] = useState<Quantity>();
  const [opened, open] = useState<string>();
  const pictures = useRef<HTMLDivElement>(null);
  const { ref, width } = useElementSize<HTMLDivElement>();
  const quantities = quantitiesOf(result);
  const [quantity = 'value', name, unit = ''] =
    quantities.find(([key]) => key === picked) ?? quantities[0] ?? [];
  const byWell = useMemo(() => new Map(result.wells.map((well) => [well.well, well])), [result]);
  const labels = useMemo(() => new LabelIndex(stored.labels), [stored]);
  const heat = useMemo(() => {
    // A blank has no concentration and a sample no recovery, and neither is a fault.
    const shown = result.wells.filter(
      (well) =>
        well[quantity] !== null || (quantity === 'recoveryPercent' ? well.nominal : well.flags.length > 0),
    );
    const values = new Map(
      shown.map((well) => [well.well, well.flags.includes('left-out') ? null : well[quantity]]),
    );
    return { values, unit, missing: 'no value' };
  }, [result, quantity, unit]);
  const flagged = result.wells.filter(({ flags }) => flags.length > 0).map(({ well }) => well);
  const well = opened === undefined ? undefined : byWell.get(opened);
  return (
    <>
      <Notice kind="warning">
        {result.messages.length > 0 &&
          result.messages.map((message, index) => <div key={index}>{message}</div>)}
      </Notice>
      <Group gap="xs" wrap="nowrap">
        {plate && (
          <Pick
            size="xs"
            flex="none"
            aria-label="Heat map of"
            options={quantities.map(([key, label]) => [key, label] as const)}
            value={quantity}
            onChange={pick}
          />
        )}
        <Text size="xs" c="dimmed" flex={1}>
          {plate &&
            `Click a well to see it or leave it out.${flagged.length > 0 ? ' A ring marks a flag.' : ''}`}
        </Text>
        <SavePictureButton compact target={pictures} name={`Results of run ${runId}`} runId={runId} />
      </Group>
      <div ref={pictures} className={classes.pair}>
        {plate && (
          <PlateView
            {...{ plate, heat }}
            label={`Heat map: ${name}`}
            marked={flagged}
            maxHeight="max(240px, 100vh - 410px)"
            describe={(each) =>
              [byWell.get(each)?.group, describeFlags(byWell.get(each) ?? { flags: [] })]
                .filter(Boolean)
                .join(' · ')
            }
            onPick={open}
          />
        )}
        <div ref={ref} hidden={!result.fit && !result.controls}>
          <Text size="sm" fw={600} ta="center">
            {headline(result)}
          </Text>
          {width > 0 && <CurvePlot result={result} width={width} height={270} />}
          {result.standards.length > 0 && (
            <Text size="xs" c="dimmed">
              {CURVE_KEY}
            </Text>
          )}
        </div>
      </div>
      {[...detailTables(result).slice(0, -1), summaryTable(result), wellsTable(result)].map((table) => (
        <ResultTableView key={table.name} table={withReadableHeadings(table)} titled />
      ))}
      {well && (
        <WellDialog
          {...{ runId, result, well }}
          running={stored.running}
          labels={labels.describe(well.well)}
          onClose={() => open(undefined)}
        />
      )}
    </>
  );
}

/** A run's analysis, which fills in while the run goes on. */
export function Results({ runId, plate }: ResultsProps): ReactNode {
  const { value: stored, problem } = useFollowed(useCallback(() => api.analysis.plate(runId), [runId]));
  const isUnsaved = useUnsaved((drafts) => drafts[runId] !== undefined);
  // Until the blanks are read, every well would be crossed out, with advice to mend a map that is right.
  const isTooEarly = stored?.running && stored.result?.wells.every(({ value }) => value === null);
  return (
    <div className={classes.scroller} tabIndex={0} role="region" aria-label="Results">
      <Notice kind="problem">{problem ?? stored?.problem}</Notice>
      <Notice kind="warning">
        {isUnsaved && 'Your changes under "Plate map" are not saved yet, so they do not count here.'}
      </Notice>
      {stored && !stored.analysis && (
        <Hint>
          This run has no analysis. Under "Plate map", mark its blanks, standards and samples, and save.
        </Hint>
      )}
      {!stored && !problem && <Loader m="xl" role="progressbar" aria-label="Working out the results" />}
      {isTooEarly && (
        <Hint>Results appear here once the wells that they depend on, such as the blanks, are read.</Hint>
      )}
      {stored?.result && !isTooEarly && <Analysed {...{ runId, plate, stored }} result={stored.result} />}
    </div>
  );
}
