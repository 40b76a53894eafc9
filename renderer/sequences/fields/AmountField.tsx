import { ActionIcon } from '@mantine/core';
import { IconMathFunction, IconNumber123 } from '@tabler/icons-react';
import { useContext, useState, type ReactElement } from 'react';
import { formatNumber } from '../../../shared/numbers';
import { constantOf, isFormula, namesOf } from '../../../shared/sequence/amounts';
import { named } from '../../../shared/sequence/equipment';
import type { Amount, StepFormula } from '../../../shared/sequence/step';
import { FormulaField } from '../../components/formula/FormulaField';
import { NumberField } from '../../components/NumberField';
import { FormulaReadings, useSources } from '../use-sources';
import { Word } from './controls';

const SWITCH_WIDTH = 22;

interface FormulaProps {
  label: string;
  value: StepFormula;
  unit?: string;
  autoFocus?: boolean;
  leftSection?: ReactElement;
  onChange(value: StepFormula): void;
}

/** Shows the value live, unless it depends on something that only the run will know. */
export function StepFormulaField({ label, value, onChange, ...rest }: FormulaProps): ReactElement {
  const readings = useContext(FormulaReadings);
  const sources = useSources();
  // Today's reading beside the unit that the step was written in would be a wrong number.
  const isStale = Object.entries(value.units ?? {}).some(
    ([name, unit]) => named(sources, name)?.unit !== unit,
  );
  const lookup = (name: string) => readings.find(({ channel }) => channel === name);
  return (
    <FormulaField
      {...rest}
      size="xs"
      w={210}
      aria-label={label}
      leftSectionWidth={SWITCH_WIDTH + 4}
      names={sources}
      overTime={false}
      lookup={!isStale && namesOf(value).every(lookup) ? lookup : undefined}
      value={value.formula}
      onChange={(formula) => onChange({ ...value, formula })}
    />
  );
}

type AmountProps = {
  label: string;
  value: Amount | undefined;
  unit?: string;
  w?: number;
  placeholder?: string;
  min?: number;
  max?: number;
  integer?: boolean;
  /** One of what is shown is this many of what is stored, as for minutes. A formula gives what is stored. */
  size?: number;
} & (
  | { optional?: false; onChange(value: Amount): void }
  | { optional: true; onChange(value: Amount | undefined): void }
);

/** A number that can be switched to a formula, by its button or by typing "=" or "[". */
export function AmountField(props: AmountProps): ReactElement {
  const { label, value, onChange, optional, w = 92, size = 1, ...rules } = props;
  const { min = -Infinity, max = Infinity, integer, unit } = rules;
  const [switched, setSwitched] = useState<{ from: Amount | undefined }>();
  const switchTo = (next: Amount | undefined): void => {
    setSwitched({ from: value });
    if (optional) onChange(next);
    else onChange(next ?? Math.max(0, min));
  };
  const asNumber = (): number | undefined =>
    [constantOf(value), switched?.from].find(
      (number): number is number =>
        typeof number === 'number' &&
        number >= min * size &&
        number <= max * size &&
        (!integer || Number.isInteger(number)),
    );
  const words = isFormula(value) ? 'Use a number' : 'Use a formula';
  const Picture = isFormula(value) ? IconNumber123 : IconMathFunction;
  const button = (
    <ActionIcon
      variant="subtle"
      color="gray"
      size={SWITCH_WIDTH - 2}
      aria-label={`${words} for ${label}`}
      title={words}
      data-switch
      onClick={() => switchTo(isFormula(value) ? asNumber() : { formula: value ? formatNumber(value) : '' })}
    >
      <Picture size={14} aria-hidden />
    </ActionIcon>
  );
  if (isFormula(value)) {
    return (
      <>
        <StepFormulaField
          {...{ label, value, unit, onChange }}
          autoFocus={switched !== undefined}
          leftSection={button}
        />
        {unit && <Word>{unit}</Word>}
      </>
    );
  }
  const change = (shown: number): void => onChange(shown * size);
  return (
    <NumberField
      {...rules}
      {...(optional
        ? {
            optional,
            onChange: (shown?: number) => (shown === undefined ? onChange(undefined) : change(shown)),
          }
        : { onChange: change })}
      size="xs"
      w={w + SWITCH_WIDTH - 8}
      aria-label={label}
      autoFocus={switched !== undefined}
      leftSection={button}
      leftSectionWidth={SWITCH_WIDTH + 2}
      value={value === undefined || size === 1 ? value : Number((value / size).toPrecision(12))}
      onKeyDown={(event) => {
        if (event.key !== '=' && event.key !== '[') return;
        event.preventDefault();
        switchTo({ formula: event.key === '[' ? '[' : '' });
      }}
    />
  );
}
