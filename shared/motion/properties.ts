import type { Quantity } from './units';

/** A quantity is in the axis's unit. `list` is the stored positions, slot 1 first. */
export type PropertyKind = Quantity | 'whole' | 'number' | 'switch' | 'text' | 'list';

export interface PropertyInfo {
  label: string;
  kind: PropertyKind;
  group: (typeof PROPERTY_GROUPS)[number];
  help: string;
  /** What to tell the user before a change. */
  caution?: string;
}

export const PROPERTY_GROUPS = ['Motion', 'Position', 'Knob and lights', 'Device', 'Advanced'] as const;

const row = <Kind extends PropertyKind>(
  kind: Kind,
  group: PropertyInfo['group'],
  label: string,
  help: string,
  caution?: string,
): PropertyInfo & { kind: Kind } => ({ kind, group, label, help, caution });

const OVERTRAVEL = 'The stage will travel past the position that you ask for, and so past a soft limit.';
const HEAT = 'Too little current lets the motor slip, and too much overheats it.';

/** Every setting of an axis, in the order of the Scilab zaber driver. */
// prettier-ignore
export const PROPERTIES = {
  id: row('whole', 'Device', 'Product id', 'Identifies the model.'),
  alias: row('whole', 'Advanced', 'Alias', 'A second device number, which several devices can share. 0 is none.'),
  firmware: row('text', 'Device', 'Firmware', 'The version of the software in the device.'),
  locked: row('switch', 'Device', 'Settings locked', 'Refuses changes to the settings that the device keeps.'),
  position: row('position', 'Position', 'Position', 'Where the device believes that it is.',
    'This relabels the present position without moving. Limits and saved positions will point elsewhere.'),
  storedPositions: row('list', 'Position', 'Stored positions', 'Sixteen positions that the device keeps.'),
  homeOffset: row('position', 'Position', 'Home offset', 'How far from the home sensor zero lies.',
    'Zero and the end of travel change. Home the stage afterwards.'),
  homed: row('switch', 'Position', 'Homed', 'The position is referenced to the home sensor.',
    'Marking a stage as homed without homing it makes a wrong position look right.'),
  autoHome: row('switch', 'Position', 'Home at the sensor', 'Any move that reaches the home sensor homes the stage.'),
  resolution: row('whole', 'Advanced', 'Resolution', 'Microsteps in a full step of the motor.',
    'The device rescales or resets its speeds and limits. Check them and home the stage afterwards.'),
  maxPosition: row('position', 'Position', 'End of travel', 'The device refuses to move beyond this.',
    'A value beyond the real travel lets the stage run into its end stop.'),
  maxRelativeMove: row('position', 'Motion', 'Longest relative move', 'The device refuses a longer one.'),
  acceleration: row('acceleration', 'Motion', 'Acceleration', 'For speeding up and slowing down. 0 means no ramp.'),
  speed: row('speed', 'Motion', 'Speed', 'For moves to a position.'),
  circularPhase: row('switch', 'Advanced', 'Smooth microstepping', 'Runs more smoothly, with 70% of the torque.'),
  antiBacklash: row('switch', 'Motion', 'Anti-backlash', 'Always approaches a position from below.', OVERTRAVEL),
  antiStiction: row('switch', 'Motion', 'Anti-stiction', 'Backs off before a very short move.', OVERTRAVEL),
  voltage: row('number', 'Device', 'Supply voltage', 'A rough reading of the power supply.'),
  holdCurrent: row('number', 'Advanced', 'Current at rest', 'Holds the stage in place.', HEAT),
  runCurrent: row('number', 'Advanced', 'Current while moving', 'Drives the motor.', HEAT),
  powerLed: row('switch', 'Knob and lights', 'Power light', 'Lit while the device has power.'),
  dataLed: row('switch', 'Knob and lights', 'Data light', 'Flashes with traffic on the line.'),
  knob: row('switch', 'Knob and lights', 'Knob', 'Lets the knob move the stage.'),
  knobReversed: row('switch', 'Knob and lights', 'Knob reversed', 'Swaps the two directions of the knob.'),
  moveTracking: row('switch', 'Advanced', 'Report moves', 'Sends the position unasked during a move.'),
  knobTracking: row('switch', 'Advanced', 'Report knob moves', 'Sends the position unasked while the knob is used.'),
  autoReply: row('switch', 'Advanced', 'Answer every command', 'When off, the device answers only questions.'),
  messageIds: row('switch', 'Advanced', 'Message ids', 'Numbers each command and its reply. Positions shrink to 24 bits.'),
};

export type PropertyName = keyof typeof PROPERTIES;
export const PROPERTY_NAMES = Object.keys(PROPERTIES) as [PropertyName, ...PropertyName[]];

type ValueOfKind<Kind> = Kind extends 'switch'
  ? boolean
  : Kind extends 'text'
    ? string
    : Kind extends 'list'
      ? number[]
      : number;
export type PropertyValue<Name extends PropertyName = PropertyName> = ValueOfKind<
  (typeof PROPERTIES)[Name]['kind']
>;

/** One line of a settings sheet. `unit` is ready to show, and empty where there is none. */
export type PropertyReading =
  | { name: PropertyName; available: true; value: PropertyValue; unit: string; writable: boolean }
  | { name: PropertyName; available: false; reason: string };

/** Slots count from 1 in both protocols. */
export const STORED_SLOTS = 16;
