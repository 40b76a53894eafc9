import { Button, Card } from '@mantine/core';
import { IconArrowsMove, IconHome } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useBench } from '../bench-store';
import { EmptyState } from '../components/EmptyState';
import { homeAfterAsking } from '../components/jog/home-axes';
import { JogPad } from '../components/jog/JogPad';
import { useJogAxes } from '../components/jog/use-jog-axes';
import { Screen } from '../components/Screen';
import { See } from '../components/see/See';
import { navigate } from '../navigation';
import { TravelButton } from '../scan/travel/TravelButton';
import { AxisPanel } from './AxisPanel';
import { LinesMenu } from './zaber/LinesMenu';
import classes from './motion.module.css';
import { NamedPositions } from './NamedPositions';
import { positionAxes, saveNextPosition } from './positions';
import { TravelMap } from './TravelMap';

export function MotionScreen(): ReactElement {
  const hasAxes = useBench(({ bench }) => (bench?.config.axes.length ?? 0) > 0);
  const axes = useJogAxes();

  if (!hasAxes) {
    return (
      <Screen title="Motion" actions={<LinesMenu />}>
        <EmptyState
          icon={IconArrowsMove}
          title="No axes yet"
          actions={<Button onClick={() => navigate('devices')}>Go to Devices</Button>}
        >
          Find your Zaber stages on the Devices screen and give each axis a name. You can then move them here.
        </EmptyState>
      </Screen>
    );
  }

  const homeable = axes.filter((axis) => axis.isFree);
  const actions = (
    <>
      <LinesMenu />
      <TravelButton />
      <Button
        variant="default"
        leftSection={<IconHome size={16} aria-hidden />}
        disabled={homeable.length === 0 || axes.some((axis) => axis.lockedBy)}
        onClick={() => void homeAfterAsking(homeable)}
      >
        Home all
      </Button>
    </>
  );
  return (
    <Screen title="Motion" description="Positions are as the stages report them." actions={actions}>
      <div className={classes.columns}>
        <Card className={classes.scrolls}>
          <JogPad onRecord={() => void saveNextPosition(positionAxes(axes))} />
        </Card>
        <div className={classes.beside}>
          <div className={classes.middle}>
            <Card p="sm">
              <See />
            </Card>
            <TravelMap axes={axes} />
          </div>
          <div className={classes.right}>
            <AxisPanel axes={axes} />
            <NamedPositions axes={axes} />
          </div>
        </div>
      </div>
    </Screen>
  );
}
