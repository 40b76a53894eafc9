import type { ComponentType, ReactElement } from 'react';
import type { StepNode } from '../../shared/sequence/outline';
import type { Step, StepKind } from '../../shared/sequence/step';
import { HomeFields, MoveFields, SetFields, SweepFields } from './fields/act';
import type { FieldsProps } from './fields/controls';
import { IfFields, RepeatFields, WaitFields, WaitUntilFields } from './fields/flow';
import { CheckFields, ReadFields } from './fields/measure';
import { ScanFields } from './fields/ScanFields';
import { AskFields, PartFields, RememberFields } from './fields/values';
import { editSteps, useSequences } from './store';

const FIELDS: { [Kind in StepKind]: ComponentType<FieldsProps<Kind>> } = {
  read: ReadFields,
  check: CheckFields,
  scan: ScanFields,
  set: SetFields,
  move: MoveFields,
  home: HomeFields,
  sweep: SweepFields,
  repeat: RepeatFields,
  if: IfFields,
  wait: WaitFields,
  'wait-until': WaitUntilFields,
  ask: AskFields,
  remember: RememberFields,
  part: PartFields,
};

/** A step's settings, which read as a sentence and offer only the devices that can do it. */
export function StepFields({ node, inPart }: { node: StepNode; inPart: boolean }): ReactElement {
  const { step, number, slot } = node;
  const equipment = useSequences((state) => state.equipment);
  const Fields = FIELDS[step.step] as ComponentType<FieldsProps<StepKind>>;
  const change = (fields: Partial<Step>): void =>
    editSteps(
      { remove: number, insert: { slot, step: { ...step, ...fields } as Step } },
      { typingIn: `${number} ${Object.keys(fields).join()}` },
    );
  return (
    <Fields
      step={step}
      equipment={equipment}
      inPart={inPart}
      label={(what) => `${what}, step ${number}`}
      change={change}
    />
  );
}
