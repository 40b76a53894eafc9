import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import type { Curve } from '../find/curve';
import type { CalibrationPoint } from '../plate/calibration';
import { plateSchema, xySchema } from '../plate/plate';
import type { Xy } from '../plate/xy';
import { triggerSchema, wellProtocolSchema } from '../scan/protocol';
import { travelSettingsSchema } from '../wizard/travel-settings';
import { call, event, type AreaSpec } from './define';

const placeSchema = z.strictObject({ stageMm: xySchema, focusMm: z.number().optional() });
const home = z.boolean();
const searchSchema = wellProtocolSchema.pick({ lamp: true, settleMs: true }).extend({ channel: nameSchema });
const scaleSchema = z.strictObject({ perXMm: xySchema, perYMm: xySchema });
/** By bench and camera. */
export const pictureScalesSchema = z.array(z.tuple([z.string().max(1000), scaleSchema])).max(1000);

export type Place = z.infer<typeof placeSchema>;

export interface GreyPicture {
  width: number;
  height: number;
  grey: Uint8ClampedArray;
}

/** The part of the scan area that drives the stage while a scan is set up. */
export const scanStageIpc = {
  calls: {
    /** Where the stage stands, asked of it now. Refused while it moves, or a run has it. */
    place: call(z.strictObject({ withFocus: z.boolean() })).returns<Place>(),
    goTo: call(placeSchema.extend({ home })).returns(),
    /** Returns where the focus was, if it has been lowered. */
    goToLoad: call(z.strictObject({ home })).returns<number | undefined>(),
    setTravel: call(travelSettingsSchema).returns(),

    findCentre: call(searchSchema.extend({ plate: plateSchema, swapped: z.boolean() })).returns<Xy>(),
    refineOrigin: call(
      searchSchema.extend({ plate: plateSchema, calibration: wellProtocolSchema.shape.calibration.unwrap() }),
    ).returns<CalibrationPoint[]>(),
    /** Without a channel, by the sharpness of the picture in the window. */
    findFocus: call(
      searchSchema.partial().extend({ rangeMm: z.tuple([z.number(), z.number()]) }),
    ).returns<number>(),
    stopSearch: call(z.void()).returns(),
    /** The answer to `sharpnessWanted`: null when there is no picture. */
    sharpness: call(z.strictObject({ id: z.number(), value: z.number().nullable() })).returns(),

    /** Undefined unless the bench is simulated and its stage is homed. */
    simulatedPicture: call(z.void()).returns<GreyPicture | undefined>(),
    pictureScales: call(z.void()).returns<z.infer<typeof pictureScalesSchema>>(),
    keepPictureScales: call(pictureScalesSchema).returns(),
    testShot: call(triggerSchema).returns(),
    /** Returns when the triggering has ended: by `stopTriggering`, Stop all, a run, or the loss of the window. */
    keepTriggering: call(triggerSchema).returns(),
    stopTriggering: call(z.void()).returns(),
  },
  events: {
    curves: event<Curve[]>(),
    sharpnessWanted: event<number>(),
  },
} satisfies AreaSpec;
