import { Checkbox } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../../shared/bench/config';
import { BenchlineError } from '../../../shared/errors';
import { changeProfile, namesWithNewMeaning, type ProfileChange } from '../../../shared/profiles/edits';

interface GuardedChange {
  /** To be shown in the dialog. */
  question: ReactElement | undefined;
  apply(config: BenchConfig): BenchConfig;
}

/** A change that gives a named channel another meaning is saved only once the user has agreed to that. */
export function useProfileChange(config: BenchConfig, change: ProfileChange | undefined): GuardedChange {
  const [agreedTo, setAgreedTo] = useState('');
  const names = (change ? namesWithNewMeaning(config, change) : []).map((name) => `"${name}"`).join(', ');
  return {
    question: names ? (
      <Checkbox
        label={`Change what ${names} reads or sets`}
        description="Alarm limits, safe states, scaling and sequence steps keep their numbers, so check them."
        checked={agreedTo === names}
        onChange={({ currentTarget }) => setAgreedTo(currentTarget.checked ? names : '')}
      />
    ) : undefined,
    apply(bench) {
      const changed = change ? changeProfile(bench, change) : bench;
      if (!names || agreedTo === names) return changed;
      throw new BenchlineError(
        'invalid-input',
        `This changes what ${names} reads or sets. Tick the box to agree.`,
      );
    },
  };
}
