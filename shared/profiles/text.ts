import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import { parseNumber } from '../numbers';
import { channelsOf, profileFields, rangeSchema, scaleFields } from './fields';

const LINE_ENDS = ['\r\n', '\n', '\r', ''] as const;
export const VALUE_MARK = '{value}';

const commandSchema = z
  .string()
  .min(1, 'must not be empty')
  .max(200)
  .regex(/^[^\r\n\u0100-\uffff]*$/, 'must be one line of plain characters, without its line end');

const commandsSchema = z.array(commandSchema).max(20);

/** Which number of a line is meant. */
const pickFields = {
  /** From 1. The first unless given. */
  number: z.number().int().min(1).max(200).optional(),
  /** The number after this label, as `temp` in `temp:23.5`. */
  field: nameSchema.optional(),
};

const inputSchema = z.strictObject({
  label: nameSchema,
  /** Left out: lines that come unasked are read. */
  query: commandSchema.optional(),
  ...pickFields,
  ...scaleFields,
  /** The unit that must follow the number in the reply. */
  replyUnit: z.string().min(1).max(20).optional(),
  /** Words or numbers that mark a reply as no measurement, each with its reason. */
  missing: z.record(z.string().min(1).max(100), nameSchema).optional(),
  /** For a meter, whose replies do not say what it measures: a query, and the answers under which this channel holds. */
  when: z.strictObject({ query: commandSchema, replies: z.array(nameSchema).min(1).max(10) }).optional(),
});

const outputSchema = z
  .strictObject({
    label: nameSchema,
    /** Sets a number, which takes the place of {value}. */
    command: commandSchema.includes(VALUE_MARK, `must have ${VALUE_MARK} where the number goes`).optional(),
    on: commandSchema.optional(),
    off: commandSchema.optional(),
    /** Reads it back. */
    query: commandSchema,
    ...pickFields,
    ...scaleFields,
    /** How many the command's number has. As few as it needs, unless given. */
    decimals: z.number().int().min(0).max(9).optional(),
    range: rangeSchema.optional(),
  })
  .refine(
    ({ command, on, off }) => (command ? !on && !off : on && off),
    'needs either "command", for a number, or both "on" and "off"',
  );

/** SCPI takes either case, a leading colon, and 1 and 0 for ON and OFF. */
const plainCommand = (command: string): string =>
  command
    .trim()
    .toUpperCase()
    .replace(/^:/, '')
    .replace(/\s+/g, ' ')
    .replace(/ ON$/, ' 1')
    .replace(/ OFF$/, ' 0');

function sets({ command, on, off }: TextOutput, sent: string): boolean {
  return [sent, ...sent.split(';')].map(plainCommand).some((part) => {
    if (!command) return [on, off].some((own) => own && plainCommand(own) === part);
    const [before = '', after = ''] = plainCommand(command).split(VALUE_MARK.toUpperCase());
    const between = part.slice(before.length, part.length - after.length);
    return part.startsWith(before) && part.endsWith(after) && parseNumber(between) !== undefined;
  });
}

export const textProfileSchema = z
  .strictObject({
    ...profileFields,
    protocol: z.literal('text'),
    /** Ends each command; CR LF unless given. With none, replies end by silence. */
    lineEnd: z.literal(LINE_ENDS).optional(),
    /** Sent on connecting, and before the line is closed. */
    start: commandsSchema.optional(),
    end: commandsSchema.optional(),
    /** Every command is answered by a line, not only the queries. */
    acknowledges: z.boolean().optional(),
    /** 12,5 is one number, not two. */
    decimalComma: z.boolean().optional(),
    /** The longest wait for a reply, or for the next line of a stream. */
    timeoutMs: z.number().min(50).max(600_000).optional(),
    inputs: channelsOf(inputSchema),
    outputs: channelsOf(outputSchema),
  })
  .refine(
    ({ inputs, outputs }) =>
      inputs.every(({ query }) => query) ||
      [...inputs, ...outputs].every(({ query, field }) => !query || field),
    'has inputs with a query and inputs without. Only a label tells a reply from the lines that come unasked: give every input a query, or each channel with a query a label to look for ("field")',
  )
  .superRefine(({ start = [], outputs }, context) => {
    // It would be sent on every reconnection, past any interlock and after Stop all.
    const output = outputs.find((each) => start.some((command) => sets(each, command)));
    if (!output) return;
    const message = `must not set "${output.label}", since connecting never switches an output. Set it in a sequence`;
    context.addIssue({ code: 'custom', path: ['start'], message });
  });

export type TextProfile = z.infer<typeof textProfileSchema>;
export type TextInput = z.infer<typeof inputSchema>;
export type TextOutput = z.infer<typeof outputSchema>;
