import * as z from 'zod';
import { axisSchema, type AxisConfig } from '../bench/axis-config';
import type { AxisRole } from '../bench/axis-state';
import type { BenchConfig } from '../bench/config';
import { xySchema } from '../plate/plate';

/** It is one of the bench's named positions, so Motion and sequences can go there too. */
export const LOAD_POSITION = 'Load the plate';

const { travelHeight, approachMm } = axisSchema.shape;

/** How the stage gets from place to place, gathered from the bench's axes and positions. */
export const travelSettingsSchema = z.strictObject({
  travelHeight,
  approachMm: z.strictObject({ x: approachMm, y: approachMm, focus: approachMm }),
  loadMm: xySchema.optional(),
});

export type TravelSettings = z.infer<typeof travelSettingsSchema>;

const axisOf = ({ axes }: BenchConfig, role: AxisRole): AxisConfig | undefined =>
  axes.find((axis) => axis.role === role);

export function travelSettingsOf(config: BenchConfig): TravelSettings {
  const x = axisOf(config, 'x');
  const y = axisOf(config, 'y');
  const focus = axisOf(config, 'focus');
  const load = config.positions.find(({ name }) => name === LOAD_POSITION);
  const [xMm, yMm] = [x, y].map((axis) => load?.axes.find((entry) => entry.axis === axis?.name)?.position);
  return {
    travelHeight: focus?.travelHeight,
    approachMm: { x: x?.approachMm, y: y?.approachMm, focus: focus?.approachMm },
    loadMm: xMm === undefined || yMm === undefined ? undefined : [xMm, yMm],
  };
}

export function withTravelSettings(config: BenchConfig, settings: TravelSettings): BenchConfig {
  const axes = config.axes.map((axis) => {
    if (!axis.role) return axis;
    const height = axis.role === 'focus' ? settings.travelHeight : undefined;
    return { ...axis, approachMm: settings.approachMm[axis.role], travelHeight: height };
  });
  const [xMm, yMm] = settings.loadMm ?? [];
  // With the focus in it, the objective stays down while the plate is changed.
  const places = { x: xMm, y: yMm, focus: settings.travelHeight?.positionMm };
  const entries = axes.flatMap(({ name, role }) => {
    const position = role && places[role];
    return position === undefined ? [] : { axis: name, position };
  });
  const others = config.positions.filter(({ name }) => name !== LOAD_POSITION);
  const positions = settings.loadMm ? [...others, { name: LOAD_POSITION, axes: entries }] : others;
  return { ...config, axes, positions };
}
