import { Button, Checkbox, Stack, TextInput } from '@mantine/core';
import { useMemo, useState, type ReactElement } from 'react';
import { DEFAULT_STEEPEST_POINTS } from '../../shared/analysis/kinetics';
import { LabelIndex, sameText } from '../../shared/analysis/labels';
import { mapProblems } from '../../shared/analysis/map-check';
import { headingsOf, suggestAnalysis } from '../../shared/analysis/marking';
import type { PlateSetup } from '../../shared/analysis/plate-state';
import { MEASURES, type Analysis, type WellChoice } from '../../shared/analysis/settings';
import { MEASURE_NAMES } from '../../shared/analysis/tables';
import { nameSchema } from '../../shared/bench/fields';
import type { Labels } from '../../shared/scan/protocol';
import { NumberField } from '../components/NumberField';
import { Hint, More, Notice, Row } from '../scan/parts';
import { FIT_OPTIONS } from './MarkForm';
import { asOptions, Pick } from './Pick';

const MOST_VALUES_OFFERED = 200;
const WEIGHTS = [
  [undefined, 'None'],
  ['1/y', '1/y'],
  ['1/y^2', '1/y²'],
] as const;

function choicesIn(labels: Labels | undefined): WellChoice[] {
  return (labels?.columns ?? []).flatMap((label, at) =>
    [...new Set(labels?.wells.flatMap(({ values }) => nameSchema.safeParse(values[at]).data ?? []))]
      .slice(0, MOST_VALUES_OFFERED)
      .map((is) => ({ label, is })),
  );
}

interface WellsPickProps {
  label: string;
  choices: WellChoice[];
  /** The words for no choice. */
  none?: string;
  value: WellChoice | undefined;
  onChange(choice: WellChoice | undefined): void;
}

function WellsPick({ label, choices, none = 'None', value, onChange }: WellsPickProps): ReactElement {
  const found =
    value && choices.find((each) => sameText(each.label, value.label) && sameText(each.is, value.is));
  const shown = found ?? (value && { label: value.label, is: value.is });
  const options = [...(shown && !found ? [shown] : []), ...choices].map(
    (choice) => [choice, `${choice.label}: ${choice.is}`] as const,
  );
  return (
    <Pick<WellChoice | undefined>
      size="xs"
      label={label}
      options={[[undefined, none], ...options]}
      value={shown}
      onChange={onChange}
    />
  );
}

export interface AnalysisFieldsProps extends PlateSetup {
  channels: readonly { name: string; unit?: string }[];
  onChange(analysis: Analysis | undefined): void;
}

function Fields({
  labels,
  analysis,
  channels,
  onChange,
}: AnalysisFieldsProps & { analysis: Analysis }): ReactElement {
  const { channel, absorbance, blank, standards, controls, kinetics } = analysis;
  const set = (change: Partial<Analysis>): void => onChange({ ...analysis, ...change });
  const choices = useMemo(() => choicesIn(labels), [labels]);
  const columnsWith = (used: string | undefined): [string, string][] =>
    asOptions([...(labels?.columns ?? []), ...(used ? [used] : [])]);
  const optional = (used: string | undefined): [string | undefined, string][] => [
    [undefined, 'None'],
    ...columnsWith(used),
  ];
  /** Z′ needs both, so the first waits here for the second. */
  const [half, setHalf] = useState<Partial<Analysis['controls']>>();
  const setControl = (change: typeof half): void => {
    const { positive, negative } = { ...(controls ?? half), ...change };
    setHalf(positive && negative ? undefined : { positive, negative });
    set({ controls: positive && negative && { positive, negative } });
  };
  const [typedUnit, setTypedUnit] = useState<string>();
  const unit = channels.find(({ name }) => name === channel)?.unit;
  const index = new LabelIndex(labels);
  const reference = absorbance?.reference;
  return (
    <Stack gap={6}>
      <Notice kind="warning">{mapProblems(index, analysis, index.wells).join(' ')}</Notice>
      <Pick
        size="xs"
        label="Channel"
        options={asOptions([...channels.map(({ name }) => name), channel])}
        value={channel}
        onChange={(next) => set({ channel: next })}
      />
      <Checkbox
        size="xs"
        my={2}
        label="Turn the light that passes into absorbance"
        checked={Boolean(absorbance)}
        onChange={() => set({ absorbance: absorbance ? undefined : {} })}
      />
      {absorbance && (
        <Row>
          <NumberField
            optional
            size="xs"
            label="Dark reading"
            unit={unit}
            placeholder="Scanned"
            value={absorbance.dark}
            onChange={(dark) => set({ absorbance: { ...absorbance, dark } })}
          />
          <WellsPick
            label="Reference"
            none={typeof reference === 'number' ? 'This reading' : 'The blanks'}
            choices={choices}
            value={typeof reference === 'number' ? undefined : reference}
            onChange={(next) => set({ absorbance: { ...absorbance, reference: next } })}
          />
          <NumberField
            optional
            size="xs"
            label="Or its reading"
            unit={unit}
            value={typeof reference === 'number' ? reference : undefined}
            onChange={(next) => set({ absorbance: { ...absorbance, reference: next } })}
          />
        </Row>
      )}
      <Row>
        <WellsPick label="Blanks" choices={choices} value={blank} onChange={(next) => set({ blank: next })} />
        <WellsPick
          label="Standards"
          choices={choices}
          value={standards}
          onChange={(next) =>
            set({
              standards: next && {
                concentration: headingsOf({ labels }).concentration,
                ...standards,
                ...next,
              },
            })
          }
        />
      </Row>
      {standards && (
        <>
          <Row>
            <Pick
              size="xs"
              label="Their concentration"
              options={columnsWith(standards.concentration)}
              value={standards.concentration}
              onChange={(concentration) => set({ standards: { ...standards, concentration } })}
            />
            <TextInput
              size="xs"
              label="Unit"
              maxLength={30}
              value={typedUnit ?? standards.unit ?? ''}
              onBlur={() => setTypedUnit(undefined)}
              onChange={({ currentTarget: { value } }) => {
                setTypedUnit(value);
                set({ standards: { ...standards, unit: nameSchema.safeParse(value).data } });
              }}
            />
          </Row>
          <Row>
            <Pick
              size="xs"
              label="Curve"
              options={FIT_OPTIONS}
              value={analysis.fit ?? 'linear'}
              onChange={(fit) => set({ fit })}
            />
            <Pick
              size="xs"
              label="Weights"
              options={WEIGHTS}
              value={analysis.weights}
              onChange={(weights) => set({ weights })}
            />
          </Row>
        </>
      )}
      <Row>
        <Pick
          size="xs"
          label="Replicates share"
          options={optional(analysis.groupBy)}
          value={analysis.groupBy}
          onChange={(groupBy) => set({ groupBy })}
        />
        <Pick
          size="xs"
          label="Dilution factors"
          options={optional(analysis.dilution)}
          value={analysis.dilution}
          onChange={(dilution) => set({ dilution })}
        />
      </Row>
      <More title="Controls and kinetics" inUse={Boolean(controls ?? kinetics)}>
        <Row>
          <WellsPick
            label="Positive control"
            choices={choices}
            value={(controls ?? half)?.positive}
            onChange={(positive) => setControl({ positive })}
          />
          <WellsPick
            label="Negative control"
            choices={choices}
            value={(controls ?? half)?.negative}
            onChange={(negative) => setControl({ negative })}
          />
        </Row>
        <Row>
          <Pick
            size="xs"
            label="Of several reads, use"
            options={MEASURES.map((each) => [each, MEASURE_NAMES[each]] as const)}
            value={kinetics?.use ?? 'end'}
            onChange={(use) => set({ kinetics: { ...kinetics, use } })}
          />
          <NumberField
            size="xs"
            label="Steepest over"
            unit="reads"
            integer
            min={2}
            max={1000}
            value={kinetics?.points ?? DEFAULT_STEEPEST_POINTS}
            onChange={(points: number) => set({ kinetics: { ...kinetics, points } })}
          />
        </Row>
      </More>
      <Button variant="subtle" size="xs" onClick={() => onChange(undefined)}>
        Remove the analysis
      </Button>
    </Stack>
  );
}

export function AnalysisFields(props: AnalysisFieldsProps): ReactElement {
  const {
    labels,
    analysis,
    channels: [channel],
    onChange,
  } = props;
  if (analysis) return <Fields {...props} analysis={analysis} />;
  return (
    <>
      <Hint>
        An analysis turns readings into absorbances, means and concentrations. Marking wells in the plate map
        starts one.
        {channel === undefined && ' It needs a bench with an input channel.'}
      </Hint>
      <Button
        variant="default"
        disabled={channel === undefined}
        onClick={() => channel && onChange(suggestAnalysis({ labels }, channel.name))}
      >
        Add an analysis
      </Button>
    </>
  );
}
