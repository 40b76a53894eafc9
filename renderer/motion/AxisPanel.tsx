import {
  Alert,
  Button,
  Card,
  Divider,
  Group,
  Modal,
  NativeSelect,
  SimpleGrid,
  Stack,
  Switch,
  Text,
} from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { unitLabel } from '../../shared/motion/units';
import { api } from '../api';
import { confirm } from '../components/confirm';
import { homeAfterAsking } from '../components/jog/home-axes';
import type { JogAxis } from '../components/jog/use-jog-axes';
import { attempt } from '../notices';
import { CommandField } from './CommandField';
import { isKnown, type KnownAxis } from './map-scale';
import { RemedyButton } from './RemedyButton';
import { SettingsSheet } from './SettingsSheet';
import { SoftLimits } from './SoftLimits';
import { StepSizeQuestion } from './StepSizeQuestion';
import { showDialog, useMotion, type AxisDialog } from './store';
import { StoredPositions } from './StoredPositions';

const DIALOGS = {
  settings: { title: 'Settings', size: 900, Content: SettingsSheet },
  stored: { title: 'Stored positions', size: 720, Content: StoredPositions },
  'step-size': { title: 'Step size', size: 560, Content: StepSizeQuestion },
} satisfies Record<AxisDialog, unknown>;

async function togglePark({ name, description }: KnownAxis): Promise<void> {
  const message =
    'A parked stage keeps its position through a power-off and refuses to move. ' +
    'Its motor may lose current, so a load on a vertical axis can drop.' +
    (description.parksWholeDevice ? ' This firmware parks every axis of the device.' : '');
  if (!description.parked && !(await confirm({ title: `Park ${name}?`, message, confirmLabel: 'Park' })))
    return;
  await attempt(api.motion.setParked({ axis: name, parked: !description.parked }));
}

function Moves({ axis }: { axis: KnownAxis }): ReactElement {
  const { name, unit, canMove } = axis;
  const length = unitLabel(unit);
  return (
    <Stack gap={6}>
      <CommandField
        label={`Position for ${name}`}
        placeholder="Position"
        unit={length}
        action="Go to"
        disabled={!canMove}
        onCommand={(position) => attempt(api.motion.moveTo({ targets: [{ axis: name, position }] }))}
      />
      <CommandField
        label={`Distance for ${name}`}
        placeholder="Distance, + or −"
        unit={length}
        action="Move by"
        disabled={!canMove}
        onCommand={(distance) => attempt(api.motion.moveBy({ axis: name, distance }))}
      />
      <CommandField
        label={`Constant speed for ${name}`}
        placeholder="Speed, + or −"
        unit={unitLabel(unit, 'speed')}
        action="Run at"
        disabled={!canMove}
        onCommand={(speedPerS) => attempt(api.motion.moveAtSpeed({ axis: name, speedPerS }))}
      />
    </Stack>
  );
}

function Controls({ axis }: { axis: KnownAxis }): ReactElement {
  const { name, isFree, description } = axis;
  const button = (text: string, onClick: () => unknown, enabled = isFree): ReactElement => (
    <Button size="xs" px={4} variant="default" disabled={!enabled} onClick={onClick}>
      {text}
    </Button>
  );
  const answers = axis.quality !== 'failed';
  return (
    <>
      <Moves axis={axis} />
      <SimpleGrid cols={3} spacing={6}>
        <Button
          size="xs"
          variant="default"
          data-repeats
          disabled={axis.lockedBy !== undefined}
          onClick={() => void attempt(api.motion.stop({ axes: [name] }))}
        >
          Stop
        </Button>
        {button('Home', () => homeAfterAsking([axis]))}
        {button(description.parked ? 'Unpark' : 'Park', () => togglePark(axis))}
      </SimpleGrid>
      <Divider />
      <SoftLimits key={String(description.softLimits)} axis={axis} />
      <Switch
        label="Flip the jog direction"
        description="If the picture moves against the arrow. Positions stay as they are."
        checked={axis.isFlipped}
        onChange={(event) =>
          void attempt(api.motion.setFlip({ axis: name, flip: event.currentTarget.checked }))
        }
      />
      <Divider />
      <SimpleGrid cols={3} spacing={6}>
        {button('Settings…', () => showDialog('settings'), answers)}
        {button('Stored…', () => showDialog('stored'), answers)}
        {button('Step size…', () => showDialog('step-size'))}
      </SimpleGrid>
    </>
  );
}

function Notice({
  color,
  text,
  children,
}: {
  color: string;
  text: string;
  children?: ReactNode;
}): ReactElement {
  return (
    <Alert color={color} p="xs" role="status">
      <Text size="xs">{text}</Text>
      {children}
    </Alert>
  );
}

const isFault = ({ flag }: { flag: string }): boolean => flag.startsWith('F');
/** A move was interrupted, which is how every held jog ends. */
const isRoutine = ({ flag }: { flag: string }): boolean => flag === 'NI';

/**
 * Above the controls, where a short window cannot hide them. Those of the other axes show too if a button mends them,
 * since errors send the user here for it.
 */
function Faults({ axis, isChosen }: { axis: JogAxis; isChosen: boolean }): ReactElement | null {
  const faults = axis.warnings.filter(isFault);
  const text = axis.problem ?? faults.map(({ meaning }) => meaning).join(' ');
  const remedy = axis.problem ? axis.remedy : faults.find((fault) => fault.remedy)?.remedy;
  if (!text || !(isChosen || remedy)) return null;
  return (
    <Notice color="red" text={isChosen ? text : `${axis.name}: ${text}`}>
      {remedy && <RemedyButton axis={axis} remedy={remedy} />}
    </Notice>
  );
}

/** Below the controls, which would otherwise jump as these come and go. */
function Notices({ axis }: { axis: JogAxis }): ReactElement {
  const { warnings, description, lockedBy } = axis;
  return (
    <>
      {lockedBy && (
        <Notice color="blue" text={`In use by ${lockedBy}. Its controls are locked until that ends.`} />
      )}
      {description?.unit === 'native' && (
        <Notice
          color="orange"
          text={`This stage ${description.modified ? 'was built to order' : 'is not in the product table'}, so its position is in microsteps.`}
        >
          <Button size="compact-xs" mt={6} onClick={() => showDialog('step-size')}>
            Set its step size
          </Button>
        </Notice>
      )}
      {warnings
        .filter((warning) => !isFault(warning) && !isRoutine(warning))
        .map(({ flag, meaning }) => (
          <Notice key={flag} color="orange" text={meaning} />
        ))}
    </>
  );
}

/** Everything about one axis. */
export function AxisPanel({ axes }: { axes: readonly JogAxis[] }): ReactElement {
  const { selected, dialog } = useMotion();
  const axis = axes.find(({ name }) => name === selected) ?? axes[0];
  if (!axis) return <Card />;
  const { description } = axis;
  const { title, size, Content } = DIALOGS[dialog ?? 'settings'];

  return (
    <Card role="region" aria-label="One axis">
      <Stack gap="sm">
        <Group gap="xs" wrap="nowrap">
          <NativeSelect
            aria-label="Axis"
            w={130}
            flex="none"
            data={axes.map(({ name }) => name)}
            value={axis.name}
            onChange={(event) => useMotion.setState({ selected: event.currentTarget.value })}
          />
          {description && (
            <Text size="xs" c="dimmed" lineClamp={3}>
              {description.model}
              <br />
              Device {description.address} on {description.line}
            </Text>
          )}
        </Group>
        {axes.map((each) => (
          <Faults key={each.name} axis={each} isChosen={each === axis} />
        ))}
        {isKnown(axis) && <Controls key={axis.name} axis={axis} />}
        {!axis.problem && <Notices axis={axis} />}
      </Stack>
      {dialog && isKnown(axis) && (
        <Modal opened size={size} title={`${title} of ${axis.name}`} onClose={() => showDialog(undefined)}>
          <Content axis={axis} />
        </Modal>
      )}
    </Card>
  );
}
