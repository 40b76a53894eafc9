import type { z } from 'zod';

/** A call from the window to main. Main validates the argument; the result is only typed. */
export interface CallSpec<Argument extends z.ZodType = z.ZodType, Result = unknown> {
  argument: Argument;
  result?: Result;
}

/** A message from main to the window. */
export interface EventSpec<Payload = unknown> {
  payload?: Payload;
}

/** `call(z.strictObject({ name: z.string() })).returns<number>()` */
export function call<Argument extends z.ZodType>(
  argument: Argument,
): { returns<Result = void>(): CallSpec<Argument, NoInfer<Result>> } {
  return { returns: () => ({ argument }) };
}

export function event<Payload>(): EventSpec<Payload> {
  return {};
}

/** One area's part of the map. */
export interface AreaSpec {
  calls: Record<string, CallSpec>;
  events: Record<string, EventSpec>;
}
