import * as z from 'zod';
import type { Fault } from './errors';
import type { Imported } from './imported';

/** What can be open about a file. On the command line, each is a flag of the same name. */
export const QUESTIONS = {
  sheet: 'Sheet',
  layout: 'Layout',
  wellColumn: 'The wells are in',
  below: 'The lines below the grid are',
  firstLine: 'The first line is',
  comma: 'A comma',
  unit: 'Unit',
} as const;

export type QuestionKey = keyof typeof QUESTIONS;

export const answersSchema = z.partialRecord(
  z.enum(Object.keys(QUESTIONS) as QuestionKey[]),
  z.string().max(1000),
);
export type Answers = z.infer<typeof answersSchema>;

export interface Option<Value extends string = string> {
  value: Value;
  label: string;
}

export interface Question {
  key: QuestionKey;
  options: Option[];
  /** Undefined while the user has to say. */
  chosen?: string;
}

/** A reading of a file, or why there is none, with everything about it that the user can decide otherwise. */
export interface ImportPreview {
  source: string;
  questions: Question[];
  imported?: Imported;
  /** Either of these stands in for `imported`. */
  asking?: string;
  fault?: Fault;
}

export const flagOf = (key: QuestionKey): string => `--${key.replace(/[A-Z]/, '-$&').toLowerCase()}`;
