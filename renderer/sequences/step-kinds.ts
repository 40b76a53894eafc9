import {
  IconArrowMoveRight,
  IconArrowsSplit2,
  IconBarcode,
  IconBookmark,
  IconChecklist,
  IconClock,
  IconGauge,
  IconGridDots,
  IconHome,
  IconHourglass,
  IconMessageQuestion,
  IconRepeat,
  IconStairsUp,
  IconToggleRight,
  type Icon,
} from '@tabler/icons-react';
import type { StepKind } from '../../shared/sequence/step';

interface KindLook {
  name: string;
  icon: Icon;
  group: keyof typeof GROUP_COLORS;
}

export const GROUP_COLORS = { Measure: 'blue', Act: 'orange', Flow: 'grape' };

export const STEP_KINDS: Record<StepKind, KindLook> = {
  read: { name: 'Read', icon: IconGauge, group: 'Measure' },
  check: { name: 'Check limits', icon: IconChecklist, group: 'Measure' },
  remember: { name: 'Remember', icon: IconBookmark, group: 'Measure' },
  part: { name: 'Test a part', icon: IconBarcode, group: 'Measure' },
  scan: { name: 'Run scan', icon: IconGridDots, group: 'Measure' },
  set: { name: 'Set output', icon: IconToggleRight, group: 'Act' },
  move: { name: 'Move', icon: IconArrowMoveRight, group: 'Act' },
  home: { name: 'Home', icon: IconHome, group: 'Act' },
  sweep: { name: 'Sweep', icon: IconStairsUp, group: 'Act' },
  repeat: { name: 'Repeat', icon: IconRepeat, group: 'Flow' },
  if: { name: 'If', icon: IconArrowsSplit2, group: 'Flow' },
  wait: { name: 'Wait', icon: IconClock, group: 'Flow' },
  'wait-until': { name: 'Wait until', icon: IconHourglass, group: 'Flow' },
  ask: { name: 'Ask the operator', icon: IconMessageQuestion, group: 'Flow' },
};
