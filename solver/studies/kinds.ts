import type { StudyKind } from './kind';
import type { KindName, StudyOf } from './schema';
import { trajectory } from './trajectory';

const KINDS: { readonly [Kind in KindName]: StudyKind<StudyOf<Kind>> } = {
  trajectory,
};

export const kindOf = <Kind extends KindName>(kind: Kind): StudyKind<StudyOf<Kind>> => KINDS[kind];
