import { Autocomplete, Button, Stack, Text, TextInput } from '@mantine/core';
import { useState, type ReactElement, type ReactNode } from 'react';
import { MODEL_NAMES } from '../../shared/analysis/curves';
import {
  markWells,
  SAMPLE_NAME,
  type Arrangement,
  type Mark,
  type Marked,
} from '../../shared/analysis/marking';
import type { PlateSetup } from '../../shared/analysis/plate-state';
import { FIT_MODELS, type FitModel } from '../../shared/analysis/settings';
import { nameSchema } from '../../shared/bench/fields';
import { countOf } from '../../shared/imported';
import { ambiguityOf, parseNumber } from '../../shared/numbers';
import { Form } from '../components/Form';
import { NameField } from '../components/NameField';
import { NumberField } from '../components/NumberField';
import { Row } from '../scan/parts';
import { Pick } from './Pick';

const ROLES = [
  ['standard', 'Standards'],
  ['blank', 'Blank'],
  ['sample', 'Samples'],
  ['positive', 'Positive control'],
  ['negative', 'Negative control'],
  ['label', 'A label of your own'],
  ['empty', 'Empty'],
] as const;
export const FIT_OPTIONS = FIT_MODELS.map((model) => [model, MODEL_NAMES[model]] as const);

interface Fields extends Arrangement {
  role: Mark['role'];
  isListed: boolean;
  first?: number;
  factor: number;
  listed: string;
  /** These two are the analysis's until they are changed here. */
  unit?: string;
  fit?: FitModel;
  name: string;
  dilution: number;
  column: string;
  value: string;
}

const START: Fields = {
  role: 'standard',
  replicates: 1,
  lie: 'beside',
  runs: 'down',
  isListed: false,
  factor: 2,
  listed: '',
  name: SAMPLE_NAME,
  dilution: 1,
  column: '',
  value: '',
};

/** A comma alone may be a decimal mark, so it parts two numbers only with a space after it. */
function listedIn(text: string): number[] | string {
  const words = text.split(/,?[\s;]+/).filter(Boolean);
  const bad = words.find((word) => !((parseNumber(word) ?? -1) >= 0) || ambiguityOf(word));
  return bad
    ? `"${bad}" is no concentration. ${ambiguityOf(bad) ?? 'Put a space between the numbers'}.`
    : words.flatMap((word) => parseNumber(word) ?? []);
}

/** The mark, or what it still lacks. */
function markOf(fields: Fields & { unit: string; fit: FitModel }): Mark | string {
  const { role, first, factor } = fields;
  if (role === 'label') {
    const column = nameSchema.safeParse(fields.column).data;
    return column ? { role, column, value: fields.value.trim() } : 'Give the label a heading, such as Drug.';
  }
  if (role !== 'standard') return role === 'sample' ? { ...fields, role } : { role };
  const unit = nameSchema.safeParse(fields.unit).data ?? '';
  if (!fields.isListed)
    return first === undefined
      ? 'Enter the first concentration.'
      : { ...fields, role, unit, series: { first, factor } };
  const listed = listedIn(fields.listed);
  return typeof listed === 'string' ? listed : { ...fields, role, unit, series: { listed } };
}

interface MarkFormProps {
  setup: PlateSetup;
  wells: readonly string[];
  /** For the analysis that a first mark starts. */
  channel: string | undefined;
  onMark(setup: PlateSetup): void;
}

export function MarkForm({ setup, wells, channel, onMark }: MarkFormProps): ReactElement {
  const [typed, setTyped] = useState(START);
  const set = (change: Partial<Fields>): void => setTyped((old) => ({ ...old, ...change }));
  const { standards, fit = 'linear' } = setup.analysis ?? {};
  const fields = { unit: standards?.unit ?? '', fit: standards ? fit : ('4pl' as const), ...typed };
  const { role } = fields;
  const mark = markOf(fields);
  const marked: Marked =
    typeof mark === 'string' && wells.length > 0
      ? { problem: mark }
      : markWells(setup, wells, typeof mark === 'string' ? { role: 'empty' } : mark, channel);
  const fieldsOfRole: Partial<Record<Mark['role'], ReactNode>> = {
    standard: (
      <>
        <Row>
          <Pick
            size="xs"
            label="Concentrations"
            options={[
              [false, 'Dilution series'],
              [true, 'A list'],
            ]}
            value={fields.isListed}
            onChange={(isListed) => set({ isListed })}
          />
          <TextInput
            size="xs"
            label="Unit"
            placeholder="Such as ng/mL"
            maxLength={30}
            value={fields.unit}
            onChange={(event) => set({ unit: event.currentTarget.value })}
          />
        </Row>
        <Row>
          {fields.isListed ? (
            <TextInput
              size="xs"
              label="In their order"
              placeholder="0 10 25 50"
              value={fields.listed}
              onChange={(event) => set({ listed: event.currentTarget.value })}
            />
          ) : (
            [
              <NumberField
                key="first"
                optional
                size="xs"
                label="First"
                above={0}
                max={1e15}
                value={fields.first}
                onChange={(first) => set({ first })}
              />,
              <NumberField
                key="factor"
                size="xs"
                label="Divided by"
                above={0}
                max={1e6}
                value={fields.factor}
                onChange={(factor: number) => set({ factor })}
              />,
            ]
          )}
          {channel !== undefined && (
            <Pick
              size="xs"
              label="Curve"
              options={FIT_OPTIONS}
              value={fields.fit}
              onChange={(next) => set({ fit: next })}
            />
          )}
        </Row>
      </>
    ),
    sample: (
      <Row>
        <NameField size="xs" label="Name" value={fields.name} onChange={(name) => set({ name })} />
        <NumberField
          size="xs"
          label="Diluted"
          unit="fold"
          min={1}
          max={1e12}
          value={fields.dilution}
          onChange={(dilution: number) => set({ dilution })}
        />
      </Row>
    ),
    label: (
      <Row>
        <Autocomplete
          size="xs"
          label="Heading"
          maxLength={100}
          data={[...new Set(setup.labels?.columns)]}
          value={fields.column}
          onChange={(column) => set({ column })}
        />
        <TextInput
          size="xs"
          label="Label"
          maxLength={1000}
          value={fields.value}
          onChange={(event) => set({ value: event.currentTarget.value })}
        />
      </Row>
    ),
  };
  return (
    <Form onSubmit={() => marked.setup && onMark(marked.setup)}>
      <Stack gap={6}>
        <Pick
          size="xs"
          label="Mark the chosen wells as"
          options={ROLES}
          value={role}
          onChange={(next) => set({ role: next })}
        />
        {fieldsOfRole[role]}
        {(role === 'standard' || role === 'sample') && (
          <Row>
            <NumberField
              size="xs"
              label="Replicates"
              integer
              min={1}
              max={200}
              value={fields.replicates}
              onChange={(replicates: number) => set({ replicates })}
            />
            <Pick
              size="xs"
              label="They lie"
              disabled={fields.replicates === 1}
              options={[
                ['beside', 'In a row'],
                ['below', 'In a column'],
              ]}
              value={fields.lie}
              onChange={(lie) => set({ lie })}
            />
            <Pick
              size="xs"
              label="Next one is"
              options={[
                ['down', 'Below'],
                ['along', 'At the right'],
              ]}
              value={fields.runs}
              onChange={(runs) => set({ runs })}
            />
          </Row>
        )}
        <Text
          size="xs"
          c={marked.setup || wells.length === 0 ? 'dimmed' : 'var(--mantine-color-orange-text)'}
          mih={34}
          role="status"
        >
          {marked.setup ? marked.summary : marked.problem}
        </Text>
        <Button type="submit" size="xs" disabled={!marked.setup}>
          {wells.length > 0 ? `Mark ${countOf(wells.length, 'well')}` : 'Mark wells'}
        </Button>
      </Stack>
    </Form>
  );
}
