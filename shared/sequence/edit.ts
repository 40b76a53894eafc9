import { isWithin, outline, type BranchName, type Slot, type StepNode } from './outline';
import type { Step } from './step';

/** Numbers and slots are those from before the change. Both together move or replace a step. */
export interface Change {
  remove?: string;
  insert?: { slot: Slot; step: Step };
}

function rebuild(nodes: readonly StepNode[], parent: string, branch: BranchName, change: Change): Step[] {
  const lists = nodes.map((node): Step[] => {
    if (node.number === change.remove) return [];
    const inner = node.branches.map(({ name, nodes }) => [name, rebuild(nodes, node.number, name, change)]);
    return [{ ...node.step, ...Object.fromEntries(inner) } as Step];
  });
  const { slot, step } = change.insert ?? {};
  if (step && slot?.parent === parent && slot.branch === branch) lists.splice(slot.index, 0, [step]);
  return lists.flat();
}

/** A step cannot be moved into itself: the list then stays as it is. */
export function changeSteps(steps: Step[], change: Change): Step[] {
  if (change.remove && change.insert && isWithin(change.insert.slot.parent, change.remove)) return steps;
  return rebuild(outline(steps), '', 'steps', change);
}

/** Every place where a step could go, from top to bottom, apart from those inside `skip`. */
function slotsOf(nodes: readonly StepNode[], parent: string, branch: BranchName, skip: string): Slot[] {
  const inside = (node: StepNode): Slot[] =>
    node.number === skip
      ? []
      : node.branches.flatMap(({ name, nodes }) => slotsOf(nodes, node.number, name, skip));
  return [...nodes.flatMap((node) => [node.slot, ...inside(node)]), { parent, branch, index: nodes.length }];
}

/** One place up or down as the eye goes, which leads into and out of repeats and branches. */
export function nextSlot(steps: readonly Step[], node: StepNode, direction: 'up' | 'down'): Slot | undefined {
  const slots = slotsOf(outline(steps), '', 'steps', node.number);
  const own = slots.findIndex(
    ({ parent, branch, index }) =>
      parent === node.slot.parent && branch === node.slot.branch && index === node.slot.index,
  );
  // The slot just after a step is where it already is.
  return slots[direction === 'up' ? own - 1 : own + 2];
}
