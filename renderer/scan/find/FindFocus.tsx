import { Button, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatNumber } from '../../../shared/numbers';
import { api } from '../../api';
import { Form } from '../../components/Form';
import { NumberField } from '../../components/NumberField';
import { Hint } from '../parts';
import { useScan } from '../store';
import { runSearch, useSearch, useSearchSettings } from './search-store';

/** The range has no default: only the user knows how far the objective may rise. */
export function FindFocus(): ReactElement {
  const { channel, lamp, settleMs, showsPicture, busy } = useSearchSettings();
  const [fromMm, toMm] = useSearch((state) => state.focusRangeMm);
  const isDemo = useScan((state) => state.channels.demoA1Mm !== undefined);
  const by = showsPicture ? 'the sharpness of the picture' : `"${channel}"`;
  const isReady =
    fromMm !== undefined && toMm !== undefined && (showsPicture || channel !== undefined) && !busy;

  const find = (): void => {
    if (!isReady) return;
    void runSearch(`Finding the focus by ${by}…`, async () => {
      const source = { channel: showsPicture ? undefined : channel, lamp, settleMs };
      const focusMm = await api.scan.findFocus({
        ...source,
        rangeMm: [Math.min(fromMm, toMm), Math.max(fromMm, toMm)],
      });
      return `The focus is at the peak, ${formatNumber(focusMm, 4)} mm.`;
    });
  };
  const field = { optional: true, size: 'xs', unit: 'mm', flex: 1 } as const;
  return (
    <Form onSubmit={find}>
      <Group gap="xs" wrap="nowrap" align="flex-start" mb={4}>
        <NumberField
          {...field}
          label="Sweep from"
          value={fromMm}
          onChange={(next) => useSearch.setState({ focusRangeMm: [next, toMm] })}
        />
        <NumberField
          {...field}
          label="Sweep to"
          value={toMm}
          onChange={(next) => useSearch.setState({ focusRangeMm: [fromMm, next] })}
        />
        <Button type="submit" size="xs" mt={22} flex="none" variant="default" disabled={!isReady}>
          Find focus
        </Button>
      </Group>
      <Hint>
        {isDemo
          ? 'To try it, stand on a well, show the simulated camera and sweep from 4 to 6 mm.'
          : `It looks for the peak of ${by}. Give heights at which the objective clears the sample.`}
      </Hint>
    </Form>
  );
}
