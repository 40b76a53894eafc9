import type { CheckStep } from '../../shared/bench/check';
import type { Activity } from '../bench/activities';

export interface StepPlan extends Omit<CheckStep, 'status' | 'found'> {
  /** If it fails, nothing more is safe or useful to try. */
  halts?: boolean;
  /** It takes its axis by other means. */
  ownsNothing?: boolean;
  /** The output that it leaves changed. */
  switches?: string;
  /** Resolves with what the device reported. Rejecting fails the step, unless it was stopped. */
  run(activity: Activity): Promise<string>;
}

const QUESTIONS_IN_A_ROW = 20;

export function steadyLinkStep(ask: (signal: AbortSignal) => Promise<unknown>): StepPlan {
  return {
    id: 'link',
    title: 'Keeps answering',
    remedy: 'Check the cable, the adapter and the power supply.',
    async run({ signal }) {
      for (let count = 0; count < QUESTIONS_IN_A_ROW; count++) await ask(signal);
      return `It answered ${QUESTIONS_IN_A_ROW} questions in a row.`;
    },
  };
}
