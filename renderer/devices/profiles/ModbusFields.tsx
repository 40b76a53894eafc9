import { Checkbox, SimpleGrid, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import {
  isBitTable,
  widthOf,
  type ModbusInput,
  type ModbusOutput,
  type ModbusProfile,
  type Table,
} from '../../../shared/profiles/modbus';
import {
  describeSpan,
  manualNumber,
  parseRegister,
  registerText,
  TABLE_WORDS,
} from '../../../shared/profiles/registers';
import { NumberField } from '../../components/NumberField';
import { Choice, MissingField, RangeFields, ScaleFields, type Editing } from './fields';

const TABLE_CHOICES: [Table, string][] = [
  ['holding', 'Holding register (4xxxx, function 3)'],
  ['input', 'Input register (3xxxx, function 4)'],
  ['coil', 'Coil (0xxxx, function 1)'],
  ['discrete', 'Discrete input (1xxxx, function 2)'],
];

type Channel = ModbusInput | ModbusOutput;

function PlaceFields<Part extends Channel>({
  value,
  onChange,
  tables,
}: Editing<Part> & { tables: Table[] }): ReactElement {
  const [text, setText] = useState(registerText(value));
  const taken = parseRegister(text, value.table);
  const move = (place: { table: Table; register: number }): void => {
    const { table, register } = place;
    // What describes a number means nothing for a bit, and the other way round.
    const kept = isBitTable(table) === isBitTable(value.table) ? value : { label: value.label };
    onChange({ ...kept, table, register } as Part);
  };
  const problem = !taken
    ? 'Enter it as the manual does: 40001, 4096 or 0x1000'
    : !tables.includes(taken.table) && `That is a ${TABLE_WORDS[taken.table]}, which cannot be written`;
  const words =
    taken?.style === 'manual'
      ? `Counted from 1, so ${describeSpan(taken)} on the wire. For a wire address, type it in hex.`
      : `Taken as the wire address, from 0. Some manuals call it ${manualNumber(value)}.`;
  return (
    <SimpleGrid cols={2} spacing="xs">
      <TextInput
        label="Register"
        autoComplete="off"
        inputWrapperOrder={['label', 'input', 'description', 'error']}
        description={!problem && words}
        error={problem}
        value={text}
        onChange={({ currentTarget }) => {
          const place = parseRegister(currentTarget.value, value.table);
          setText(currentTarget.value);
          if (place && tables.includes(place.table)) move(place);
        }}
      />
      <Choice
        label="Table"
        choices={TABLE_CHOICES.filter(([table]) => tables.includes(table))}
        value={value.table}
        onChange={(table) => {
          const place = { table, register: value.register };
          setText(taken?.style === 'manual' ? manualNumber(place) : registerText(place));
          move(place);
        }}
      />
    </SimpleGrid>
  );
}

function NumberFields<Part extends Channel>({ value, onChange }: Editing<Part>): ReactElement {
  return (
    <SimpleGrid cols={3} spacing="xs">
      <Choice
        label="Type"
        choices={[
          ['int16', '16 bits, signed'],
          ['uint16', '16 bits, unsigned'],
          ['int32', '32 bits, signed'],
          ['uint32', '32 bits, unsigned'],
          ['float32', 'Float, 32 bits'],
          ['float64', 'Float, 64 bits'],
        ]}
        value={value.type}
        onChange={(type) => onChange({ ...value, type })}
      />
      {widthOf(value) > 1 && (
        <Choice
          label="Word order"
          choices={[
            ['high-first', 'High word first'],
            ['low-first', 'Low word first'],
          ]}
          value={value.wordOrder}
          onChange={(wordOrder) => onChange({ ...value, wordOrder })}
        />
      )}
      <Checkbox
        mt={32}
        label="Bytes swapped"
        checked={value.swapBytes ?? false}
        onChange={({ currentTarget }) =>
          onChange({ ...value, swapBytes: currentTarget.checked || undefined })
        }
      />
    </SimpleGrid>
  );
}

/** Manuals give such values as signed numbers or in hex. A profile keeps them unsigned. */
function rawKey(input: ModbusInput, typed: string): string | undefined {
  const count = 2 ** (16 * Math.min(2, widthOf(input)));
  const raw = /^-?\d+$|^0x[\da-f]+$/i.test(typed) ? Number(typed) : NaN;
  return raw >= -count / 2 && raw < count ? String((raw + count) % count) : undefined;
}

export function ModbusInputFields(props: Editing<ModbusInput>): ReactElement {
  const { value, onChange } = props;
  return (
    <>
      <PlaceFields {...props} tables={['holding', 'input', 'coil', 'discrete']} />
      {!isBitTable(value.table) && (
        <>
          <NumberFields {...props} />
          {value.bit === undefined && <ScaleFields {...props} />}
          <SimpleGrid cols={2} spacing="xs">
            <MissingField
              example="0x8003 = no sensor"
              keyOf={(typed) => rawKey(value, typed)}
              value={value.missing}
              onChange={(missing) => onChange({ ...value, missing })}
            />
            <NumberField
              optional
              integer
              min={0}
              max={15}
              label="Only one bit, as off or on"
              placeholder="0 to 15"
              value={value.bit}
              onChange={(bit) => onChange({ ...value, bit })}
            />
          </SimpleGrid>
        </>
      )}
    </>
  );
}

export function ModbusOutputFields(props: Editing<ModbusOutput>): ReactElement {
  const { value, onChange } = props;
  const other = value.table === 'coil' ? 'discrete' : 'input';
  return (
    <>
      <PlaceFields {...props} tables={['holding', 'coil']} />
      {value.table === 'holding' && (
        <>
          <NumberFields {...props} />
          <ScaleFields {...props} />
          <RangeFields {...props} />
        </>
      )}
      <Checkbox
        label={`Read it back from the ${TABLE_WORDS[other]} of the same number`}
        checked={value.readTable !== undefined}
        onChange={({ currentTarget }) =>
          onChange({ ...value, readTable: currentTarget.checked ? other : undefined })
        }
      />
    </>
  );
}

export function ModbusDeviceFields({ value, onChange }: Editing<ModbusProfile>): ReactElement {
  return (
    <SimpleGrid cols={2} spacing="xs">
      <Choice
        label="Writes with"
        choices={[
          [undefined, 'Functions 5 and 6, where they fit'],
          ['multiple', 'Functions 15 and 16 only'],
        ]}
        value={value.writes}
        onChange={(writes) => onChange({ ...value, writes })}
      />
      <NumberField
        optional
        integer
        min={1}
        max={125}
        label="Most registers in one reply"
        placeholder="125"
        value={value.mostRegisters}
        onChange={(mostRegisters) => onChange({ ...value, mostRegisters })}
      />
      {value.ranges && (
        <Checkbox
          checked
          label="Scale registers 0 to 15 by the module's own ranges"
          description="Their type, scale and unit here are then not used."
          onChange={() => onChange({ ...value, ranges: undefined })}
        />
      )}
      {value.model && (
        <Checkbox
          checked
          label={`It must say that it is an ${value.model}`}
          onChange={() => onChange({ ...value, model: undefined })}
        />
      )}
    </SimpleGrid>
  );
}
