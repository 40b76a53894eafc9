import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { switchLineProtocol } from '../../../main/bench/axes/maintenance';
import { Workbench } from '../../../main/bench/workbench';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedAsciiChain } from '../../../main/simulator/zaber-ascii/chain';
import { linearStage } from '../../../main/simulator/zaber-ascii/models';
import { SimulatedBinaryChain } from '../../../main/simulator/zaber-binary/chain';
import { linearStage6 } from '../../../main/simulator/zaber-binary/models';
import { tempDir } from '../../support/temp';

test('an axis keeps its name and works after its line is switched from Binary to ASCII', async () => {
  const clock = new VirtualClock();
  const wire = new SimulatedWire('port', clock, 115200);
  const binary = new SimulatedBinaryChain(wire, [linearStage6({ address: 1, deviceId: 50033 })]).device(1);
  const ascii = new SimulatedAsciiChain(wire);
  binary.resumeBinary(9600);
  binary.switchedToAscii.on(() => ascii.add(linearStage({ address: 1 })));

  const dir = tempDir();
  const lines = [{ name: 'stages', endpoint: 'port', protocol: 'zaber-binary' }];
  const axes = [{ name: 'slider', line: 'stages', address: 1 }];
  writeFileSync(
    join(dir, 'bench.json'),
    JSON.stringify({ format: 'benchline-bench', version: 1, lines, axes }),
  );
  const workbench = new Workbench(dir, { clock, ports: simulatedPorts([wire]) });
  onTestFinished(async () => void (await workbench.shutDown()));
  await workbench.openFile(join(dir, 'bench.json'));

  await switchLineProtocol(workbench.require().axes.link('stages'), (change) =>
    workbench.updateConfig(change),
  );
  const slider = workbench.require().axes.get('slider');
  expect(slider.line.protocol).toBe('zaber-ascii');
  await slider.home();
  await slider.moveTo(4);
  expect(ascii.devices[0].axes[0].physicalAt()).toBeCloseTo(4, 3);
});
