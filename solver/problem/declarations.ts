/** Checks that need only the names of a problem: each is defined once, known where used, and nothing is missing. */
import { InputError } from '../input/errors';
import { LIMITS } from '../input/limits';
import { didYouMean, excerpt } from '../input/suggest';
import type { Faults } from './faults';
import { isReserved } from './functions';
import type { Scope } from './scope';
import { NAME_PATTERN } from './syntax/tokens';
import {
  isSmooth,
  nameOf,
  references,
  type Expression,
  type Name,
  type Statement,
  type StatementOf,
} from './syntax/tree';

export interface Declarations {
  /** Params, lets and functions. */
  readonly definitions: Map<string, Statement>;
  readonly equations: Map<string, StatementOf<'equation'>>;
  readonly initials: Map<string, StatementOf<'initial'>>;
  readonly exacts: Map<string, Statement>;
  interval?: StatementOf<'interval'>;
}

function checkFree({ name, at }: Name): void {
  if (isReserved(name)) throw new InputError(`${name} is reserved; choose another name`, at);
}

function declare(statement: Statement, all: Declarations): void {
  const { name, at } = statement.name;
  const once = (earlier: Statement | undefined, what: string): void => {
    if (earlier) throw new InputError(`${what} on line ${earlier.name.at.line}`, at);
  };
  if (statement.kind === 'interval') {
    once(all.interval, 'the interval is already given');
    all.interval = statement;
  } else if (statement.kind === 'initial') {
    once(all.initials.get(name), `${excerpt(name)} already has an initial value`);
    all.initials.set(name, statement);
  } else if (statement.kind === 'exact') {
    once(all.exacts.get(name), `${excerpt(name)} already has an exact solution`);
    all.exacts.set(name, statement);
  } else {
    checkFree(statement.name);
    once(all.definitions.get(name) ?? all.equations.get(name), `${excerpt(name)} is already defined`);
    if (statement.kind === 'equation') all.equations.set(name, statement);
    else all.definitions.set(name, statement);
  }
}

function argumentNames(statement: Statement): Set<string> | undefined {
  if (statement.kind !== 'function') return undefined;
  return new Set(statement.args.map(({ name }) => name));
}

function checkArguments({ args }: StatementOf<'function'>): void {
  const seen = new Set<string>();
  for (const argument of args) {
    if (argument.name !== 't') checkFree(argument);
    if (seen.has(argument.name)) throw new InputError(`two arguments are named ${excerpt(argument.name)}`, argument.at);
    seen.add(argument.name);
  }
}

function expressionsOf(statement: Statement): Expression[] {
  if (statement.kind === 'interval') return [statement.start, statement.value];
  if (statement.kind === 'initial') {
    const given = isSmooth(statement.value) ? statement.near : statement.value;
    return given ? [statement.time, given] : [statement.time];
  }
  return statement.kind === 'equation' && statement.factor ? [statement.factor, statement.value] : [statement.value];
}

/** The names that a definition uses, without its own arguments. */
export function namesUsed(statement: Statement): Name[] {
  const locals = argumentNames(statement);
  return references(statement.value)
    .map(nameOf)
    .filter(({ name }) => !locals?.has(name));
}

function checkComplete({ equations, initials, exacts, interval }: Declarations, faults: Faults): void {
  for (const { kind, name } of [...initials.values(), ...exacts.values()]) {
    if (faults.full || equations.has(name.name)) continue;
    const advice = kind === 'initial' ? ', and a function starts with "let"' : '';
    const hint = didYouMean(name.name, equations.keys()) || `; a variable needs ${excerpt(name.name)}' = …${advice}`;
    faults.add(`${excerpt(name.name)} has no equation${hint}`, name.at);
  }
  for (const [name, equation] of equations) {
    const [shown, at] = [excerpt(name), equation.name.at];
    if (!initials.has(name)) faults.add(`${shown} has no initial value; add ${shown}(0) = …`, at);
    if (exacts.size > 0 && !exacts.has(name)) {
      faults.add(`an exact solution is given for every variable or for none, and ${shown} has none`, at);
    }
  }
  const top = { line: 1, column: 1, length: 1 };
  if (equations.size === 0) faults.add(`the problem has no equation; add one such as y' = -y`, top);
  if (!interval) faults.add('the problem has no interval; add one such as t = 0 .. 1', top);
}

/** Sorts the statements by role, and enters their names in `scope`. `broken` holds the lines that could not be read. */
export function readDeclarations(
  statements: readonly Statement[],
  broken: readonly string[],
  scope: Scope,
  faults: Faults,
): Declarations {
  const all: Declarations = { definitions: new Map(), equations: new Map(), initials: new Map(), exacts: new Map() };
  for (const statement of statements) if (!faults.full) faults.attempt(() => declare(statement, all));
  const oneTooMany = [...all.equations.values()].at(LIMITS.variables);
  if (oneTooMany) {
    faults.add(`the problem has ${all.equations.size} variables; the limit is ${LIMITS.variables}`, oneTooMany.name.at);
  }

  scope.values.set('t', scope.graph.time());
  [...all.equations.keys()].forEach((name, index) => scope.values.set(name, scope.graph.state(index)));
  for (const [name, definition] of all.definitions) {
    scope.values.delete(name);
    if (definition.kind === 'function') scope.functions.set(name, definition);
    else scope.values.set(name, scope.graph.zero);
  }

  // A name that a broken line may define is not reported as unknown: one slip gives one mark.
  const names = new RegExp(NAME_PATTERN, 'gu');
  const doubtful = new Set(broken.flatMap((line) => line.split('=', 1)[0].match(names) ?? []));
  for (const statement of statements) {
    if (statement.kind === 'function' && !faults.full) faults.attempt(() => checkArguments(statement));
    const locals = argumentNames(statement);
    for (const reference of expressionsOf(statement).flatMap((expression) => references(expression))) {
      const { name } = nameOf(reference);
      if (faults.full || doubtful.has(name) || doubtful.has(`d${name}`)) continue;
      faults.attempt(() => scope.check(reference, locals));
    }
  }
  if (broken.length === 0) checkComplete(all, faults);
  return all;
}
