/** Turns a schema's complaints about a study into one error that names the field and the cause. */
import type * as z from 'zod';
import { InputError } from '../input/errors';
import { didYouMean, excerpt } from '../input/suggest';

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

const spell = (path: Path): string =>
  path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i ? '.' : ''}${excerpt(String(key))}`)).join('');

const isMissing = (issue: Issue): boolean => issue.input === undefined;

const NOUNS: Record<string, string> = {
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  string: 'text',
};

/** The faults of the form that the user meant: the one that knows most of the fields given, or of the value's type. */
function intendedForm(issue: z.core.$ZodIssueInvalidUnion): Issue[] | undefined {
  const { input } = issue;
  const given = typeof input === 'object' && input !== null && !Array.isArray(input) ? Object.keys(input).length : 1;
  const score = (faults: Issue[]): number => {
    if (faults.some((fault) => fault.path.length === 0 && fault.code === 'invalid_type')) return 0;
    const unknown = faults.flatMap((fault) =>
      fault.code === 'unrecognized_keys' && !fault.path.length ? fault.keys : [],
    );
    return given - unknown.length - 0.01 * faults.filter(isMissing).length;
  };
  const best = issue.errors.reduce((a, b) => (score(b) > score(a) ? b : a), issue.errors[0] ?? []);
  return score(best) > 0 && best.length > 0 ? best : undefined;
}

function describe(issue: Issue): string {
  if (isMissing(issue)) return 'this field is missing';
  const unit = 'origin' in issue ? { array: ' entries', string: ' characters' }[String(issue.origin)] : undefined;
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${NOUNS[issue.expected] ?? `a ${issue.expected}`}`;
    case 'invalid_value':
      return `expected one of ${issue.values.map(String).join(', ')}`;
    case 'too_big':
      return `${unit ? 'the limit is' : 'it must be at most'} ${issue.maximum}${unit ?? ''}`;
    case 'too_small':
      return unit && issue.minimum === 1
        ? 'it must not be empty'
        : `it must ${unit ? 'have' : 'be'} at least ${issue.minimum}${unit ?? ''}`;
    case 'invalid_union': {
      const keys = typeof issue.input === 'object' && !Array.isArray(issue.input) ? Object.keys(issue.input ?? {}) : [];
      return keys.length > 0 ? `${issue.message}, not "${excerpt(keys[0])}"` : issue.message;
    }
    default:
      return issue.message;
  }
}

/** `fields` are those of the study's kind. An unknown field comes first, since it often explains a missing one. */
export function explainIssues(
  issues: readonly Issue[],
  kind: string,
  fields: readonly string[],
  outer: Path = [],
): InputError {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...outer, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    const missing = issues.filter(isMissing).map((other) => String(other.path[other.path.length - 1]));
    const reason = path.length
      ? `unknown field, or one that does not go with the others${didYouMean(key, missing)}`
      : `unknown field in a ${kind} study${didYouMean(key, fields)}`;
    return new InputError(reason, { field: spell([...path, key]) });
  }
  const inner = issue.code === 'invalid_union' && !isMissing(issue) ? intendedForm(issue) : undefined;
  return inner ? explainIssues(inner, kind, fields, path) : new InputError(describe(issue), { field: spell(path) });
}
