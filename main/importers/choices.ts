import {
  flagOf,
  type Answers,
  type Option,
  type Question,
  type QuestionKey,
} from '../../shared/import-choices';
import { badFile, quote } from './refuse';

const MOST_OPTIONS_SHOWN = 12;

interface Asked<Value extends string> {
  options: Option<Value>[];
  /** What the file itself speaks for. Without it, the user is asked. */
  likeliest?: Value;
  /** Follows the file's name: "could be …". */
  ambiguity: string;
  /** Those of the options that the ambiguity is between. Left out: all. */
  between?: Value[];
}

/**
 * Holds the user's answers about one file, and the questions that reading it has raised.
 * Every decision that a reader takes goes through `pick`, so that the user sees it and can overrule it.
 */
export class Choices {
  readonly questions: Question[] = [];
  /** The ambiguity that the reading ended on. */
  asking: string | undefined;

  constructor(
    private readonly source: string,
    private readonly answers: Answers = {},
    /** The command line's flag for each question, for messages. */
    private readonly flagFor = flagOf,
  ) {}

  /** The answers to questions that the file has not raised. */
  get unusedAnswers(): Answers {
    const isAsked = (key: string): boolean => this.questions.some((question) => question.key === key);
    return Object.fromEntries(Object.entries(this.answers).filter(([key]) => !isAsked(key)));
  }

  isAnswered(key: QuestionKey): boolean {
    return this.answers[key] !== undefined;
  }

  pick<Value extends string>(
    key: QuestionKey,
    { options, likeliest, ambiguity, between }: Asked<Value>,
  ): Value {
    const answer = this.answers[key];
    const given =
      options.find(({ value }) => value === answer) ??
      options.find(({ value }) => value.toLowerCase() === answer?.toLowerCase());
    const chosen = answer === undefined ? likeliest : given?.value;
    if (!this.questions.some((question) => question.key === key))
      this.questions.push({ key, options, chosen });
    if (chosen !== undefined) return chosen;
    const ways = options
      .filter(({ value }) => answer !== undefined || (between?.includes(value) ?? true))
      .slice(0, MOST_OPTIONS_SHOWN)
      .map(
        ({ value, label }) =>
          `${this.flagFor(key)} ${/^\w+$/.test(value) ? value : JSON.stringify(value)}${label === value ? '' : ` (${label})`}`,
      );
    const why = answer === undefined ? ambiguity : `cannot be read with ${quote(answer)}`;
    this.asking = `It ${why}.`;
    throw badFile(this.source, ways.length > 0 ? `${why}. Add ${ways.join(' or ')}.` : `${why}.`);
  }
}
