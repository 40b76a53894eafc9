import { Button, Group, SegmentedControl, Stack, Tabs, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { allowedEnd, formatPosition } from '../../shared/bench/axis-state';
import { formatNumber } from '../../shared/numbers';
import { unitLabel, type StepSize } from '../../shared/motion/units';
import { api } from '../api';
import { useBench } from '../bench-store';
import { homeAfterAsking } from '../components/jog/home-axes';
import { NumberField } from '../components/NumberField';
import { attempt, showDone } from '../notices';
import { CommandField } from './CommandField';
import { importProducts } from './zaber/line-actions';
import { lengthOf, type KnownAxis } from './map-scale';
import { showDialog } from './store';

interface MethodProps {
  axis: KnownAxis;
  unit: StepSize['unit'];
}

async function keepStepSize({ name }: KnownAxis, stepSize: StepSize | undefined): Promise<void> {
  await api.motion.setStepSize({ axis: name, stepSize });
  showDialog(undefined);
  showDone(`The step size of "${name}" is saved with the bench.`);
}

/** Shows what an answer implies before it is kept: a slip of a factor of ten is then plain to see. */
function Outcome({
  axis,
  unit,
  perFullStep,
}: MethodProps & { perFullStep: number | undefined }): ReactElement {
  const { travel, microstep, resolution } = axis.description;
  const stepSize = perFullStep ? { unit, perFullStep: Number(perFullStep.toPrecision(12)) } : undefined;
  const fullSteps = lengthOf(travel) / microstep / resolution;
  return (
    <Group justify="flex-end" wrap="nowrap">
      <Text size="sm" flex={1} role="status">
        {perFullStep &&
          `That makes the travel ${formatPosition(fullSteps * perFullStep, unit)}. Does it match the stage?`}
      </Text>
      <Button flex="none" disabled={!stepSize} onClick={() => void attempt(keepStepSize(axis, stepSize))}>
        Use this step size
      </Button>
    </Group>
  );
}

function FromDataSheet({ axis, unit }: MethodProps): ReactElement {
  const [size, setSize] = useState<number>();
  // Data sheets quote the default resolution, which is not always the one that the device is set to.
  const [resolution, setResolution] = useState(axis.description.resolution === 1 ? 1 : 64);
  return (
    <Stack>
      <Text size="sm">
        Look for the microstep size at the default resolution. For a linear motor, take the encoder count
        size.
      </Text>
      <Group grow align="flex-start">
        <NumberField
          label="Microstep size"
          unit={unit === 'mm' ? 'µm' : '°'}
          above={0}
          optional
          value={size}
          onChange={setSize}
        />
        <NumberField
          label="Microsteps per step on the sheet"
          integer
          min={1}
          max={256}
          value={resolution}
          onChange={setResolution}
        />
      </Group>
      <Outcome
        axis={axis}
        unit={unit}
        perFullStep={size && (size * resolution) / (unit === 'mm' ? 1000 : 1)}
      />
    </Stack>
  );
}

function ByMeasuring({ axis, unit }: MethodProps): ReactElement {
  const { name, position, description } = axis;
  const [fullSteps, setFullSteps] = useState<number>();
  const [measured, setMeasured] = useState<number>();
  const [up, down] = [allowedEnd(description, 1) - position, allowedEnd(description, -1) - position];
  const move = async (distance: number): Promise<void> => {
    setFullSteps(undefined);
    setMeasured(undefined);
    const went = await attempt(api.motion.moveBy({ axis: name, distance }));
    setFullSteps(went && Math.abs(went) / description.microstep / description.resolution);
  };
  if (!description.homed) {
    return (
      <Group>
        <Text size="sm">The stage must be homed before it can move.</Text>
        <Button size="xs" loading={axis.moving} onClick={() => void homeAfterAsking([axis])}>
          Home
        </Button>
      </Group>
    );
  }
  return (
    <Stack gap="xs">
      <Text size="sm">1. Mark where the stage is, and move it. A longer move gives a better answer.</Text>
      <Button
        variant="light"
        size="xs"
        disabled={!axis.canMove || axis.moving}
        onClick={() => void move((up > -down ? up : down) / 2)}
      >
        Move half of the way to the far end
      </Button>
      <CommandField
        label="Test distance"
        placeholder="Or a distance of your own"
        unit={unitLabel(axis.unit)}
        action="Move by"
        disabled={!axis.canMove || axis.moving}
        onCommand={move}
      />
      <Text size="sm" mt="xs">
        2. Measure how far it went{fullSteps ? ` in those ${formatNumber(fullSteps, 1)} motor steps` : ''}.
      </Text>
      <NumberField
        aria-label="Measured distance"
        unit={unitLabel(unit)}
        above={0}
        optional
        disabled={!fullSteps}
        value={measured}
        onChange={setMeasured}
      />
      <Outcome axis={axis} unit={unit} perFullStep={fullSteps && measured && measured / fullSteps} />
    </Stack>
  );
}

export function StepSizeQuestion({ axis }: { axis: KnownAxis }): ReactElement {
  const [unit, setUnit] = useState<StepSize['unit']>(axis.unit === 'deg' ? 'deg' : 'mm');
  const { productId, microstep, modified } = axis.description;
  const isOwn = useBench(({ bench }) =>
    bench?.config.axes.some(({ name, stepSize }) => name === axis.name && stepSize),
  );
  const size = axis.unit === 'mm' ? `${formatNumber(microstep * 1000)} µm` : `${formatNumber(microstep)}°`;
  return (
    <Stack>
      <Text size="sm">
        {axis.unit === 'native'
          ? `${modified ? 'The stage was built to order, so the product table may not hold for it' : `The stage reports only its product id, ${productId}, which is not in the product table`}. How far does it move in a step?`
          : `One microstep is now ${size}. Change that only if the stage moves further or less far than it shows.`}
      </Text>
      {isOwn && (
        <Button variant="default" size="xs" onClick={() => void attempt(keepStepSize(axis, undefined))}>
          Drop my step size, and use the product table
        </Button>
      )}
      <SegmentedControl
        aria-label="Kind of stage"
        value={unit}
        onChange={(value) => setUnit(value === 'deg' ? 'deg' : 'mm')}
        data={[
          { value: 'mm', label: 'It slides (mm)' },
          { value: 'deg', label: 'It turns (degrees)' },
        ]}
      />
      <Tabs defaultValue="sheet">
        <Tabs.List mb="md">
          <Tabs.Tab value="sheet">From the data sheet</Tabs.Tab>
          <Tabs.Tab value="measure">Move and measure</Tabs.Tab>
          <Tabs.Tab value="table">From a file</Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="sheet">
          <FromDataSheet key={unit} axis={axis} unit={unit} />
        </Tabs.Panel>
        <Tabs.Panel value="measure">
          <ByMeasuring key={unit} axis={axis} unit={unit} />
        </Tabs.Panel>
        <Tabs.Panel value="table">
          <Text size="sm" mb="md">
            Zaber's device database (devices-public-v2.sqlite.lzma, from zaber.com) gives the step of this
            bench's stages. So does a tab-separated table with the columns id, model, full step and unit.
          </Text>
          <Button onClick={() => void importProducts().then((added) => added && showDialog(undefined))}>
            Choose a file…
          </Button>
        </Tabs.Panel>
      </Tabs>
    </Stack>
  );
}
