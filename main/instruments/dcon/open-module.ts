import { describeModule, type ModuleIdentity } from '../../../shared/dcon/identity';
import { findModel } from '../../../shared/dcon/models';
import { BenchlineError } from '../../../shared/errors';
import type { CallOptions } from '../io';
import { AnalogInputModule } from './analog-input';
import { AnalogOutputModule } from './analog-output';
import { DigitalModule } from './digital';
import type { DconLine } from './line';
import { Link } from './link';

export type AnyModule = AnalogInputModule | DigitalModule | AnalogOutputModule;

export interface ModelHints {
  /** Such as '7017', for a module whose own name is not a known model. */
  model?: string;
  /** Conversions per second over all channels, for an analog input that is set faster or slower than is usual. */
  conversionHz?: number;
}

export function checkHints({ model, conversionHz }: ModelHints): void {
  if (model !== undefined && !findModel(model)) {
    const message = `"${model}" is not a model that Benchline knows. Give its number, such as "7017".`;
    throw new BenchlineError('unknown-model', message, { model });
  }
  if (conversionHz !== undefined && !(conversionHz > 0 && Number.isFinite(conversionHz))) {
    throw new BenchlineError('invalid-input', `conversionHz must be a number above 0, not ${conversionHz}.`);
  }
}

/** A known name outranks the user's choice, which may date from before the module was swapped. */
export function withModel(
  identity: ModuleIdentity,
  { model: chosen, conversionHz }: ModelHints,
): ModuleIdentity {
  const model = identity.model ?? (chosen === undefined ? undefined : findModel(chosen));
  return {
    ...identity,
    model: model?.kind === 'analog-input' && conversionHz ? { ...model, conversionHz } : model,
  };
}

export function unknownModel(identity: ModuleIdentity): BenchlineError {
  const device = describeModule(identity);
  const message = `The ${device} is not a model that Benchline knows; it may have been renamed. Choose its model in the module's settings.`;
  return new BenchlineError('unknown-model', message, { device });
}

export async function openModule(
  line: DconLine,
  identity: ModuleIdentity,
  options: CallOptions,
): Promise<AnyModule> {
  const { model } = identity;
  if (!model) throw unknownModel(identity);
  const link = new Link(line, identity);
  const module =
    model.kind === 'digital'
      ? new DigitalModule(link, model)
      : model.kind === 'analog-input'
        ? new AnalogInputModule(link, model)
        : new AnalogOutputModule(link, model);
  await module.refresh(options);
  return module;
}
