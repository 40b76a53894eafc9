import { BenchlineError } from '../../../shared/errors';
import { findPeripheral, findProduct, modelName } from '../../../shared/zaber/products';
import type { Product } from '../../../shared/motion/product';
import {
  STORED_SLOTS,
  type PropertyName,
  type PropertyReading,
  type PropertyValue,
} from '../../../shared/motion/properties';
import { Scale, type AxisUnit, type NativeRates, type StepSize } from '../../../shared/motion/units';
import type { Axis, AxisMotion, AxisStatus, MoveOptions, ReadOptions, WaitOptions } from '../motion/axis';
import {
  getProperty,
  readProperties,
  setProperty,
  type DriverProperty,
  type PropertyAccess,
} from './axis-properties';
import type { ZaberLineOptions } from './line';
import { MoveTracker } from './move-tracker';

/** `value` is native: a position, a distance, a slot from 1, a signed speed, or 0 for home. */
export interface NativeMove {
  kind: 'home' | 'absolute' | 'relative' | 'stored' | 'speed';
  value: number;
  speed?: number;
}

export interface AcceptedMove {
  /** Where the move must end, if that is known. Coming to rest elsewhere is a failure. */
  target?: number;
  /** Resolves with the native position at rest. Called once, unless the move is stopped first. */
  follow(): Promise<number>;
}

export interface AxisSetup extends Pick<ZaberLineOptions, 'products' | 'onMoveFailed'> {
  label: string;
  productId: number;
  isPeripheral: boolean;
  modified?: boolean;
  firmware: string;
  resolution: number | undefined;
  rates: NativeRates;
}

/** What an axis does the same way in both protocols: units, move tracking, and the property table. */
export abstract class BaseAxis implements Axis {
  readonly label: string;
  readonly productId: number;
  readonly product: Product | undefined;
  /** @internal */
  readonly model: string;
  /** @internal */
  readonly stockSize: Product['size'];
  /** @internal */
  readonly modified: boolean;
  /** @internal */
  readonly firmware: string;
  resolution: number;
  /** For the line, whose `stopAll`, reset and renumber end moves without calling `stop`. @internal */
  readonly moves: MoveTracker;
  readonly #rates: NativeRates;
  /** A stepper that does not tell its resolution has no scale: a guess could be wrong by 64 times. */
  readonly #lacksResolution: boolean;
  #stepSize: StepSize | undefined;

  constructor({
    label,
    productId,
    isPeripheral,
    modified = false,
    firmware,
    resolution,
    rates,
    products,
    onMoveFailed,
  }: AxisSetup) {
    const find = isPeripheral ? findPeripheral : findProduct;
    this.label = label;
    this.productId = productId;
    this.product = find(productId, products);
    this.model = modelName(productId, this.product);
    this.stockSize = find(productId)?.size;
    this.modified = modified;
    this.firmware = firmware;
    this.resolution = resolution ?? 1;
    this.#lacksResolution = resolution === undefined && 'perFullStep' in (this.product?.size ?? {});
    this.#rates = rates;
    this.moves = new MoveTracker({
      label,
      sendStop: () => this.sendStop(),
      reportFailure: (error) => (onMoveFailed ? onMoveFailed(error, this) : process.emitWarning(error)),
    });
  }

  abstract readonly takesSpeedPerMove: boolean;
  abstract position(options?: ReadOptions): Promise<number>;
  abstract status(options?: ReadOptions): Promise<AxisStatus>;
  abstract motion(options?: WaitOptions): Promise<AxisMotion>;
  abstract setParked(parked: boolean, options?: WaitOptions): Promise<void>;
  /** Undefined for a property that this protocol and firmware lack. @internal */
  abstract access(name: DriverProperty): PropertyAccess | undefined;

  /** Pass `signal` to the queue and to every wait: it aborts on a stop and when another move takes over. */
  protected abstract startMove(move: NativeMove, signal: AbortSignal): Promise<AcceptedMove>;
  protected abstract sendStop(): Promise<void>;
  /** Waits out motion that is not a move of ours, and resolves with the native position. */
  protected abstract comeToRest(signal?: AbortSignal): Promise<number>;
  protected abstract readSlot(slot: number, signal?: AbortSignal): Promise<number>;
  protected abstract writeSlot(slot: number, signal?: AbortSignal): Promise<void>;

  /** @internal */
  get scale(): Scale {
    const listed = this.modified ? undefined : this.product?.size;
    const size = this.#lacksResolution ? undefined : (this.#stepSize ?? listed);
    return new Scale(size, this.resolution, this.#rates);
  }

  get unit(): AxisUnit {
    return this.scale.unit;
  }

  get microstep(): number {
    return this.scale.microstep;
  }

  /** For whenever the device may have changed it. @internal */
  abstract refreshResolution(): Promise<void>;

  useStepSize(stepSize: StepSize | undefined): void {
    if (stepSize && !(stepSize.perFullStep > 0 && Number.isFinite(stepSize.perFullStep))) {
      throw new BenchlineError('invalid-input', `The step size of ${this.label} must be a number above 0.`);
    }
    if (stepSize && this.#lacksResolution) {
      const message = `${this.label} does not tell its microstep resolution, so it can only work in microsteps. Update its firmware.`;
      throw new BenchlineError('unsupported', message, { device: this.label });
    }
    this.#stepSize = stepSize;
  }

  home(options?: MoveOptions): Promise<number | undefined> {
    return this.#move('home', 0, options);
  }

  async moveAbsolute(position: number, options?: MoveOptions): Promise<number | undefined> {
    return this.#move('absolute', this.scale.toNative(position), options);
  }

  async moveRelative(distance: number, options?: MoveOptions): Promise<number | undefined> {
    return this.#move('relative', this.scale.toNative(distance), options);
  }

  async moveToStored(slot: number, options?: MoveOptions): Promise<number | undefined> {
    return this.#move('stored', this.#checkSlot(slot), options);
  }

  async moveAtSpeed(speedPerS: number, { signal }: WaitOptions = {}): Promise<void> {
    await this.#move('speed', this.scale.toNative(speedPerS, 'speed'), { signal, wait: false });
  }

  stop(): Promise<void> {
    return this.moves.stop();
  }

  async waitUntilIdle({ signal }: WaitOptions = {}): Promise<number> {
    return (await this.moves.wait(signal)) ?? this.scale.fromNative(await this.comeToRest(signal));
  }

  async storedPosition(slot: number, { signal }: WaitOptions = {}): Promise<number> {
    return this.scale.fromNative(await this.readSlot(this.#checkSlot(slot), signal));
  }

  async storePosition(slot: number, options: WaitOptions = {}): Promise<number> {
    await this.writeSlot(this.#checkSlot(slot), options.signal);
    return this.storedPosition(slot, options);
  }

  get<Name extends PropertyName>(name: Name, { signal }: WaitOptions = {}): Promise<PropertyValue<Name>> {
    return getProperty(this, name, signal) as Promise<PropertyValue<Name>>;
  }

  async set<Name extends PropertyName>(
    name: Name,
    value: PropertyValue<Name>,
    options: WaitOptions = {},
  ): Promise<PropertyValue<Name>> {
    try {
      await setProperty(this, name, value, options.signal);
    } finally {
      // Even a write that seemed to fail may have changed it, and every position depends on it.
      if (name === 'resolution') await this.refreshResolution();
    }
    return this.get(name, options);
  }

  properties({ signal }: WaitOptions = {}): Promise<PropertyReading[]> {
    return readProperties(this, signal);
  }

  /** Explains a device's refusal of a move. Positions are native. @internal */
  protected outsideTravel(
    target: number,
    [min, max]: readonly [number, number],
    homed: boolean,
    refusal: BenchlineError,
  ): BenchlineError {
    const { scale, label } = this;
    const message =
      `${label} cannot go to ${scale.describe(target)}: its travel is ${scale.describe(min)} to ${scale.describe(max)}. ` +
      (homed ? 'Choose a position within that.' : 'Home it first.');
    return new BenchlineError('out-of-range', message, refusal.details, { cause: refusal });
  }

  async #move(
    kind: NativeMove['kind'],
    value: number,
    options: MoveOptions = {},
  ): Promise<number | undefined> {
    const speed = options.speedPerS === undefined ? undefined : this.#moveSpeed(options.speedPerS);
    return this.moves.run(async (signal) => {
      const accepted = await this.startMove({ kind, value, speed }, signal);
      return async () => this.#checkArrival(await accepted.follow(), accepted.target);
    }, options);
  }

  #moveSpeed(speedPerS: number): number {
    if (!this.takesSpeedPerMove) {
      const message = `${this.label} takes no speed for a single move. Change its speed setting instead.`;
      throw new BenchlineError('unsupported', message, { device: this.label });
    }
    if (speedPerS > 0) return this.scale.toNative(speedPerS, 'speed');
    throw new BenchlineError('invalid-input', `The speed of a move of ${this.label} must be above 0.`);
  }

  #checkArrival(reached: number, target = reached): number {
    const { scale, label } = this;
    if (Math.abs(reached - target) <= 1) return scale.fromNative(reached);
    throw new BenchlineError(
      'move-interrupted',
      `${label} came to rest at ${scale.describe(reached)} instead of ${scale.describe(target)}. ` +
        'Check whether a knob, a joystick or an obstacle stopped it.',
      { device: label, reached: scale.fromNative(reached), target: scale.fromNative(target) },
    );
  }

  #checkSlot(slot: number): number {
    if (Number.isInteger(slot) && slot >= 1 && slot <= STORED_SLOTS) return slot;
    const message = `${this.label} has no stored position ${slot}. Choose 1 to ${STORED_SLOTS}.`;
    throw new BenchlineError('out-of-range', message, { device: this.label, slot });
  }
}
