import * as z from 'zod';
import { limitsSchema, namedPositionSchema, stepSizeSchema } from '../bench/axis-config';
import { jogBeatSchema } from '../bench/axis-jog';
import type { AxisState } from '../bench/axis-state';
import { nameSchema } from '../bench/fields';
import { PROPERTY_NAMES, STORED_SLOTS, type PropertyReading } from '../motion/properties';
import { call, type AreaSpec } from './define';

const oneAxis = z.strictObject({ axis: nameSchema });
const manyAxes = z.strictObject({ axes: z.array(nameSchema).max(100) });
const oneLine = z.strictObject({ line: nameSchema });
const distance = oneAxis.extend({ distance: z.number() });
const slot = oneAxis.extend({ slot: z.number().int().min(1).max(STORED_SLOTS) });

/** Positions, distances and speeds are in the axis's unit. A move's call returns when the move has ended. */
export const motionIpc = {
  calls: {
    /** Main polls the axes for as long as the window keeps asking. */
    states: call(z.void()).returns<AxisState[]>(),
    /** False once the gesture is over. */
    jog: call(jogBeatSchema).returns<boolean>(),
    step: call(distance).returns(),
    home: call(manyAxes).returns<number[]>(),
    moveTo: call(z.strictObject({ targets: namedPositionSchema.shape.axes })).returns<number[]>(),
    /** Returns how far it went, as the device reported. */
    moveBy: call(distance).returns<number>(),
    moveAtSpeed: call(oneAxis.extend({ speedPerS: z.number() })).returns(),
    stop: call(manyAxes).returns(),
    setParked: call(oneAxis.extend({ parked: z.boolean() })).returns(),

    storedPositions: call(oneAxis).returns<number[]>(),
    storePosition: call(slot).returns<number>(),
    moveToStored: call(slot).returns<number>(),
    savePosition: call(manyAxes.extend({ name: nameSchema })).returns(),
    renamePosition: call(z.strictObject({ name: nameSchema, to: nameSchema })).returns(),
    deletePosition: call(z.strictObject({ name: nameSchema })).returns(),

    setSoftLimits: call(oneAxis.extend({ limits: limitsSchema.optional() })).returns(),
    setFlip: call(oneAxis.extend({ flip: z.boolean() })).returns(),
    /** Without a step size, the product table's holds again. */
    setStepSize: call(oneAxis.extend({ stepSize: stepSizeSchema.optional() })).returns(),
    /** Returns how many rows the chosen file had, or undefined when the user chose none. */
    importProducts: call(z.void()).returns<number | undefined>(),

    properties: call(oneAxis).returns<PropertyReading[]>(),
    setProperty: call(
      oneAxis.extend({ name: z.enum(PROPERTY_NAMES), value: z.union([z.number(), z.boolean()]) }),
    ).returns(),
    reset: call(oneAxis).returns(),
    restoreDefaults: call(oneAxis).returns(),
    /** `unsure` names the axes whose stage could not be told from another. */
    renumber: call(oneLine).returns<{ count: number; unsure: string[] }>(),
    switchProtocol: call(oneLine).returns(),
  },
  events: {},
} satisfies AreaSpec;
