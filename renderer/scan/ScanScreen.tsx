import { Anchor, Button, Group, Menu, Stepper, Text } from '@mantine/core';
import { IconArrowLeft, IconArrowRight, IconChevronDown } from '@tabler/icons-react';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { STEPS, type Step } from '../../shared/wizard/draft';
import { useBench } from '../bench-store';
import { FileButtons } from '../components/FileButtons';
import { Screen } from '../components/Screen';
import { openProtocol, saveProtocol, startAfresh, takeProtocol } from './actions';
import { hasOrigin, stepsOf } from './edits';
import { Notice } from './parts';
import { PresetItems } from './PresetItems';
import classes from './scan.module.css';
import { AcquisitionStep } from './steps/AcquisitionStep';
import { FocusStep } from './steps/FocusStep';
import { OriginStep } from './steps/OriginStep';
import { ReviewStep } from './steps/ReviewStep';
import { RunStep } from './steps/RunStep';
import { SampleStep } from './steps/SampleStep';
import { WellsStep } from './steps/WellsStep';
import { goToStep, loadScan, refreshChannels, undoReplace, useScan } from './store';
import { LoadButton } from './travel/LoadButton';
import { TravelButton } from './travel/TravelButton';
import { describeProtocol } from './words';

const PAGES: Record<Step, () => ReactNode> = {
  Sample: SampleStep,
  Origin: OriginStep,
  Wells: WellsStep,
  Acquisition: AcquisitionStep,
  Focus: FocusStep,
  Review: ReviewStep,
  Run: RunStep,
};

function ProtocolButtons(): ReactElement {
  return (
    <>
      <LoadButton />
      <TravelButton />
      <Menu position="bottom-end">
        <Menu.Target>
          <Button variant="default" rightSection={<IconChevronDown size={16} aria-hidden />}>
            Start from
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item onClick={startAfresh}>A new set-up</Menu.Item>
          <PresetItems onPick={takeProtocol} />
        </Menu.Dropdown>
      </Menu>
      <FileButtons open={openProtocol} save={saveProtocol} />
    </>
  );
}

/** Back and Next, with what was last loaded or imported between them. */
function Footer(): ReactElement {
  const { step, replaced, protocol } = useScan();
  const [index, steps] = [STEPS.indexOf(step), stepsOf(protocol)];
  const back = steps.filter((other) => STEPS.indexOf(other) < index).at(-1);
  const next = steps.find((other) => STEPS.indexOf(other) > index && other !== 'Run');
  const maySkip = next && next !== 'Review' && hasOrigin(protocol);
  return (
    <Group wrap="nowrap" gap="xs" data-keep-clear>
      <Button
        variant="default"
        disabled={!back}
        leftSection={<IconArrowLeft size={16} aria-hidden />}
        onClick={() => back && goToStep(back)}
      >
        Back
      </Button>
      <Group flex={1} miw={0} gap="xs" wrap="nowrap" justify="center" role="status">
        {replaced && (
          <>
            <Text size="sm" truncate>
              {replaced.text}
            </Text>
            <Anchor component="button" size="sm" onClick={undoReplace}>
              Undo
            </Anchor>
          </>
        )}
      </Group>
      {maySkip && (
        <Button variant="subtle" onClick={() => goToStep('Review')}>
          Skip to review
        </Button>
      )}
      {next && (
        <Button rightSection={<IconArrowRight size={16} aria-hidden />} onClick={() => goToStep(next)}>
          Next
        </Button>
      )}
    </Group>
  );
}

export function ScanScreen(): ReactElement {
  const loaded = useScan((state) => state.loaded);
  const step = useScan((state) => state.step);
  const notes = useScan((state) => state.replaced?.notes.join(' '));
  const summary = useScan(({ run, protocol }) =>
    describeProtocol(step === 'Run' && run ? run.protocol : protocol),
  );
  const open = useScan(
    useShallow(({ protocol, run }) => stepsOf(protocol).filter((name) => name !== 'Run' || run)),
  );
  const config = useBench((state) => state.bench?.config);
  useEffect(() => void loadScan().then(refreshChannels), [config]);
  if (!loaded) return <Screen title="Scan" />;
  const Page = PAGES[step];
  return (
    <Screen
      title="Scan"
      description={
        <Text inherit truncate>
          {summary}
        </Text>
      }
      actions={<ProtocolButtons />}
    >
      <Stepper
        size="xs"
        iconSize={28}
        classNames={{ step: classes.stepButton, stepIcon: classes.stepIcon }}
        wrap={false}
        active={STEPS.indexOf(step)}
        onStepClick={(index) => goToStep(STEPS[index] ?? step)}
        role="navigation"
        aria-label="Steps"
      >
        {STEPS.map((name, index) => (
          // A tick would say that a step is done, when the user may only have jumped past it.
          <Stepper.Step
            key={name}
            label={name}
            completedIcon={index + 1}
            disabled={!open.includes(name)}
            aria-current={name === step && 'step'}
          />
        ))}
      </Stepper>
      <Notice kind="info">{notes}</Notice>
      <div className={classes.step}>
        <Page />
      </div>
      <Footer />
    </Screen>
  );
}
