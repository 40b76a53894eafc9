import * as z from 'zod';
import { limitsSchema, namedPositionSchema, stepSizeSchema } from '../bench/axis-config';
import { jogBeatSchema } from '../bench/axis-jog';
import type { AxisState } from '../bench/axis-state';
import { lineSchema } from '../bench/config';
import { nameSchema } from '../bench/fields';
import { PROPERTY_NAMES, STORED_SLOTS, type PropertyReading } from '../motion/properties';
import { recoverySchema } from '../motion/remedy';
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
    recover: call(oneAxis.extend({ remedy: recoverySchema })).returns(),

    storedPositions: call(oneAxis).returns<number[]>(),
    storePosition: call(slot).returns<number>(),
    moveToStored: call(slot).returns<number>(),
    savePosition: call(manyAxes.extend({ name: nameSchema })).returns(),
    /** Puts back a position that was replaced or deleted. */
    restorePosition: call(namedPositionSchema).returns(),
    renamePosition: call(z.strictObject({ name: nameSchema, to: nameSchema })).returns(),
    deletePosition: call(z.strictObject({ name: nameSchema })).returns(),

    setSoftLimits: call(oneAxis.extend({ limits: limitsSchema.optional() })).returns(),
    setFlip: call(oneAxis.extend({ flip: z.boolean() })).returns(),
    /** Without a step size, the product table's holds again. */
    setStepSize: call(oneAxis.extend({ stepSize: stepSizeSchema.optional() })).returns(),
    /**
     * Takes all of a product table, or from a maker's database `ids` and the bench's stages of unknown step size.
     * Returns the models that were added, or undefined when the user chose no file.
     */
    importProducts: call(z.strictObject({ ids: z.array(z.number().int()).max(900) })).returns<
      string[] | undefined
    >(),

    properties: call(oneAxis).returns<PropertyReading[]>(),
    setProperty: call(
      oneAxis.extend({ name: z.enum(PROPERTY_NAMES), value: z.union([z.number(), z.boolean()]) }),
    ).returns(),
    reset: call(oneAxis).returns(),
    restoreDefaults: call(oneAxis).returns(),
    /** `unsure` names the axes whose stage could not be told from another. */
    renumber: call(oneLine).returns<{ count: number; unsure: string[] }>(),
    /** For a chain in which a search met two devices with one number. */
    renumberFound: call(lineSchema.pick({ endpoint: true, protocol: true, baud: true })).returns<{
      count: number;
      unsure: string[];
    }>(),
    switchProtocol: call(oneLine).returns(),
  },
  events: {},
} satisfies AreaSpec;
