import { Button, Checkbox, Group } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { DevicePlace } from '../../shared/bench/edits';
import type { ChannelSpec } from '../../shared/bench/io-state';
import { api } from '../api';
import { attempt } from '../notices';

interface Naming {
  slot: ChannelSpec;
  saved: string | undefined;
  name: string;
}

/** The offer to switch off a module's unnamed inputs. Call `store` once the names are saved: main leaves those on. */
export function useUnusedInputs(
  place: DevicePlace,
  enabled: readonly boolean[] = [],
  namings: readonly Naming[],
): { offer: ReactElement | null; store(): Promise<void> } {
  const named = namings.filter(({ slot, name }) => slot.kind === 'analog' && name.trim() !== '');
  const used = enabled.map((_, channel) => named.some(({ slot }) => slot.channel === channel));
  const someAreOff = enabled.includes(false);
  const [wasTicked] = useState(someAreOff && enabled.join() === used.join());
  const [ticked, setTicked] = useState(wasTicked);
  const isOffered = used.includes(true) && used.includes(false);
  const enable = (mask: readonly boolean[]) => api.devices.enableInputs({ ...place, enabled: [...mask] });
  const enableAll = () => enable(enabled.map(() => true));
  const times = Number((used.length / named.length).toFixed(1));

  return {
    async store() {
      const namesADisabledInput = named.some(
        ({ slot, saved }) => saved === undefined && enabled[slot.channel] === false,
      );
      if (ticked && isOffered) await enable(used);
      else if (wasTicked) await enableAll();
      // Main switches every named input on, whatever the mask says.
      else if (namesADisabledInput) await enable(enabled);
    },
    offer:
      isOffered || someAreOff ? (
        <Group justify="space-between" wrap="nowrap">
          {isOffered && (
            <Checkbox
              label="Switch off the unused inputs"
              description={`The inputs take turns, so the named ones are then updated ${times} times as often. The module stores this.`}
              checked={ticked}
              onChange={(event) => setTicked(event.currentTarget.checked)}
            />
          )}
          {someAreOff && (
            <Button variant="default" size="compact-sm" flex="none" onClick={() => void attempt(enableAll())}>
              Switch all on, to see their values
            </Button>
          )}
        </Group>
      ) : null,
  };
}
