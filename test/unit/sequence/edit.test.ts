import { expect, it } from 'vitest';
import { changeSteps, nextSlot } from '../../../shared/sequence/edit';
import { flatten, outline } from '../../../shared/sequence/outline';

const wait = (seconds) => ({ step: 'wait', seconds });
const branch = { step: 'if', channel: 'door', is: 'on', then: [wait(2)] };
const start = [wait(1), { step: 'repeat', times: 2, steps: [branch] }, wait(3)];

const nodeOf = (steps, seconds) => flatten(outline(steps)).find(({ step }) => step.seconds === seconds);

function walk(steps, direction) {
  const places = [];
  for (;;) {
    const node = nodeOf(steps, 1);
    const slot = nextSlot(steps, node, direction);
    if (!slot) return { steps, places };
    steps = changeSteps(steps, { remove: node.number, insert: { slot, step: node.step } });
    places.push(`${nodeOf(steps, 1).number} ${nodeOf(steps, 1).slot.branch}`);
  }
}

it('moves a step down into and out of every repeat and branch, and back up the same way', () => {
  const down = walk(start, 'down');
  expect(down.places).toEqual([
    '1.1 steps',
    '1.1.1 then',
    '1.1.2 then',
    '1.1.2 else',
    '1.2 steps',
    '2 steps',
    '3 steps',
  ]);
  const up = walk(down.steps, 'up');
  expect(up.places).toHaveLength(7);
  expect(up.steps).toMatchObject(start);
});

it('does not lose a step that is dropped into itself', () => {
  const slot = { parent: '2.1', branch: 'then', index: 0 };
  expect(changeSteps(start, { remove: '2', insert: { slot, step: start[1] } })).toEqual(start);
});
