import { Card } from '@mantine/core';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import { JogPad } from '../../components/jog/JogPad';
import { See } from '../../components/see/See';
import { leaveSearch, useSearch } from '../find/search-store';
import { SearchView } from '../find/SearchView';
import classes from '../scan.module.css';
import { useScan } from '../store';
import { LampSwitch } from './LampSwitch';

const ROLES = ['x', 'y', 'focus'] as const;

interface StageControlsProps {
  /** The step's Record, for the gamepad's button. */
  onRecord(): void;
  /** The step's picture. A search takes its place. */
  children: ReactNode;
}

/** The two columns of a step in which the stage is driven: what is under the objective, and the jog pad. */
export function StageControls({ onRecord, children }: StageControlsProps): ReactElement {
  const channel = useScan(({ protocol }) => (protocol.kind === 'wells' ? protocol.read[0] : undefined));
  const trigger = useScan(({ protocol }) => (protocol.kind === 'imaging' ? protocol.trigger : undefined));
  const lamp = useScan(({ protocol }) => (protocol.kind === 'wells' ? protocol.lamp : undefined));
  const search = useSearch((state) => state.search);
  useEffect(() => leaveSearch, []);
  return (
    <>
      <Card className={classes.sight}>
        <See channel={channel} trigger={trigger} />
        <div className={classes.underSight}>{search ? <SearchView {...search} /> : children}</div>
      </Card>
      <Card className={classes.panel} data-size="narrow">
        <JogPad roles={ROLES} onRecord={onRecord} />
        {lamp && <LampSwitch {...lamp} />}
      </Card>
    </>
  );
}
