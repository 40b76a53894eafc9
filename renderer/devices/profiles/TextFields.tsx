import { Button, Checkbox, Group, SimpleGrid, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { VALUE_MARK, type TextInput, type TextOutput, type TextProfile } from '../../../shared/profiles/text';
import { numbersIn, pickNumber } from '../../../shared/text/numbers';
import { isKnownUnit } from '../../../shared/text/units';
import { NumberField } from '../../components/NumberField';
import { Choice, Lines, MissingField, RangeFields, ScaleFields, Words, type Editing } from './fields';

const MOST_BUTTONS = 24;

/** The instrument's latest line, if there is one. */
export interface LatestReply {
  raw: string | undefined;
  decimalComma: boolean | undefined;
}

function NumberPicker<Part extends TextInput | TextOutput>({
  value,
  onChange,
  raw,
  decimalComma,
}: Editing<Part> & LatestReply): ReactElement {
  const numbers = numbersIn(raw ?? '', decimalComma);
  const picked = pickNumber(numbers, value);
  return (
    <>
      <SimpleGrid cols={2} spacing="xs">
        <NumberField
          optional
          integer
          min={1}
          max={200}
          label="Which number in the reply"
          placeholder="The first"
          disabled={value.field !== undefined}
          value={value.number}
          onChange={(number) => onChange({ ...value, number })}
        />
        <Words
          label="Or the one after this label"
          placeholder="temp, in temp:23.5"
          value={value.field}
          onChange={(field) => onChange({ ...value, field })}
        />
      </SimpleGrid>
      <Group gap={6} mih={26} role="group" aria-label="Numbers in the line">
        <Text size="xs" c="dimmed">
          {numbers.length > 0 ? 'Or click it:' : 'Once a reply has come, you can click its number here.'}
        </Text>
        {numbers.slice(0, MOST_BUTTONS).map((number, index) => {
          const { label, text, unit } = number;
          const field = numbers.filter((other) => other.label === label).length === 1 ? label : undefined;
          const shownUnit = value.unit ?? (unit && isKnownUnit(unit) ? unit : undefined);
          return (
            <Button
              key={index}
              size="compact-sm"
              variant={number === picked ? 'filled' : 'default'}
              aria-pressed={number === picked}
              onClick={() =>
                onChange({ ...value, field, number: field ? undefined : index + 1, unit: shownUnit })
              }
            >
              {label && `${label}: `}
              {text.trim() || 'empty'}
            </Button>
          );
        })}
      </Group>
    </>
  );
}

export function TextInputFields(props: Editing<TextInput> & LatestReply): ReactElement {
  const { value, onChange } = props;
  return (
    <>
      <Words
        label="Query"
        placeholder="Empty for an instrument that sends by itself. Escape is <ESC>."
        value={value.query}
        onChange={(query) => onChange({ ...value, query })}
      />
      <NumberPicker {...props} />
      <ScaleFields value={value} onChange={onChange} />
      <SimpleGrid cols={2} spacing="xs">
        <MissingField
          example="-999 = no sensor"
          keyOf={(typed) => typed}
          value={value.missing}
          onChange={(missing) => onChange({ ...value, missing })}
        />
        <Words
          label="Unit that the reply must have"
          placeholder="Any, as long as it stays"
          maxLength={20}
          value={value.replyUnit}
          onChange={(replyUnit) => onChange({ ...value, replyUnit })}
        />
      </SimpleGrid>
      {value.when && (
        <Checkbox
          checked
          label={`Only while ${value.when.query} gives ${value.when.replies.join(' or ')}`}
          onChange={() => onChange({ ...value, when: undefined })}
        />
      )}
    </>
  );
}

export function TextOutputFields(props: Editing<TextOutput> & LatestReply): ReactElement {
  const { value, onChange } = props;
  const { label, query } = value;
  const isNumber = value.command !== undefined;
  return (
    <>
      <SimpleGrid cols={3} spacing="xs">
        <Choice
          label="It takes"
          choices={[
            [true, 'A number'],
            [false, 'On or off'],
          ]}
          value={isNumber}
          onChange={(number) => onChange({ label, query, command: number ? '' : undefined })}
        />
        {isNumber ? (
          <>
            <Words
              label="Command"
              placeholder={`VOLT ${VALUE_MARK}`}
              value={value.command}
              onChange={(command = '') => onChange({ ...value, command })}
            />
            <NumberField
              optional
              integer
              min={0}
              max={9}
              label="Decimals"
              placeholder="As needed"
              value={value.decimals}
              onChange={(decimals) => onChange({ ...value, decimals })}
            />
          </>
        ) : (
          <>
            <Words label="Command for on" value={value.on} onChange={(on) => onChange({ ...value, on })} />
            <Words
              label="Command for off"
              value={value.off}
              onChange={(off) => onChange({ ...value, off })}
            />
          </>
        )}
      </SimpleGrid>
      <Words
        label="Query that reads it back"
        value={query}
        onChange={(next = '') => onChange({ ...value, query: next })}
      />
      <NumberPicker {...props} />
      {isNumber && <ScaleFields value={value} onChange={onChange} />}
      {isNumber && <RangeFields value={value} onChange={onChange} />}
    </>
  );
}

export function TextDeviceFields({ value, onChange }: Editing<TextProfile>): ReactElement {
  const flag = (key: 'acknowledges' | 'decimalComma', label: string): ReactElement => (
    <Checkbox
      label={label}
      checked={value[key] ?? false}
      onChange={({ currentTarget }) => onChange({ ...value, [key]: currentTarget.checked || undefined })}
    />
  );
  return (
    <SimpleGrid cols={2} spacing="xs">
      <Choice
        label="Commands end with"
        choices={[
          ['\r\n', 'CR LF'],
          ['\n', 'LF'],
          ['\r', 'CR'],
          ['', 'Nothing'],
        ]}
        value={value.lineEnd}
        onChange={(lineEnd) => onChange({ ...value, lineEnd })}
      />
      <NumberField
        optional
        label="Reply timeout"
        placeholder="Default"
        unit="ms"
        min={50}
        max={600_000}
        value={value.timeoutMs}
        onChange={(timeoutMs) => onChange({ ...value, timeoutMs })}
      />
      <Lines
        label="Send on connecting, once saved"
        placeholder="One command a line"
        value={value.start}
        onChange={(start) => onChange({ ...value, start })}
      />
      <Lines
        label="Send before closing"
        placeholder="One command a line"
        value={value.end}
        onChange={(end) => onChange({ ...value, end })}
      />
      {flag('acknowledges', 'It answers every command, not only queries')}
      {flag('decimalComma', 'It writes 12,5 for 12.5')}
    </SimpleGrid>
  );
}
