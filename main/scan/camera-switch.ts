import { BenchlineError } from '../../shared/errors';
import type { TriggerWiring } from '../../shared/scan/protocol';
import type { Activity } from '../bench/activities';
import type { Bench } from '../bench/bench';
import { stageOutput } from './imaging-stage';

/** How the PC triggers the camera. Throws when the bench has no way to. */
export async function cameraSwitch(
  bench: Bench,
  { benchOutput, cameraOutput }: TriggerWiring,
  activity?: Activity,
): Promise<(on: boolean) => Promise<void>> {
  if (benchOutput !== undefined)
    return (on) => bench.io.setOutput(benchOutput, on, { activity, urgent: !on });
  const output = await stageOutput(bench, cameraOutput);
  if (output) return output;
  throw new BenchlineError(
    'unsupported',
    `The stage has no digital output ${cameraOutput} to trigger the camera with. Wire the camera to a relay or digital output of the bench, and choose that as the trigger ("benchOutput").`,
  );
}
