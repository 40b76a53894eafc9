import type { ReactNode } from 'react';
import { formatNumber } from '../../../shared/numbers';
import { variesFocus } from '../../../shared/scan/focus';
import { travelSettingsOf } from '../../../shared/wizard/travel-settings';
import { api } from '../../api';
import { useBench } from '../../bench-store';
import { BusyButton } from '../../components/BusyButton';
import { homingIfAgreed } from '../actions';
import { useRecorded } from '../hooks';
import { isRunning, useScan } from '../store';

/** Draws nothing until the bench has that position. */
export function LoadButton(): ReactNode {
  const isSet = useBench(({ bench }) => bench && travelSettingsOf(bench.config).loadMm !== undefined);
  const running = useScan(({ run }) => isRunning(run));
  const recorded = useRecorded('focus');

  /** The focus stays down, so a scan that starts from where the focus stands is told where that was. */
  const load = async (): Promise<void> => {
    const focusMm = await homingIfAgreed((home) => api.scan.goToLoad({ home }));
    const { protocol } = useScan.getState();
    const { focus } = protocol;
    if (focusMm === undefined) return;
    const text = `The focus is down. The scan will raise it to ${formatNumber(focusMm, 3)} mm again.`;
    if (focus?.kind === 'map' && focus.startMm === undefined)
      recorded.record({ focus: { ...focus, startMm: focusMm } }, text);
    else if (!variesFocus(protocol) && protocol.focusMm === undefined) recorded.record({ focusMm }, text);
  };
  return (
    isSet && (
      <BusyButton variant="default" disabled={running} work={load}>
        Load the plate
      </BusyButton>
    )
  );
}
