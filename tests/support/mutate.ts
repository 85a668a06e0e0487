import fc from 'fast-check';

const WORDS = /\d+\.?\d*|[\p{L}_]+|[^]/gu;
const ODD_CHARACTERS = ['\n', '\r', '\t', ' ', '\0', '\\', '"', '\ud800', '\u2028', '😀', 'İ', '−', '²'];

/** A number for a number, or an operator for an operator, keeps the syntax sound and so tries what lies behind it. */
function replaceAlike(words: string[], sort: RegExp, vocabulary: readonly string[], here: number, there: number) {
  const places = words.flatMap((word, i) => (sort.test(word) ? i : []));
  const others = [...vocabulary, ...words].filter((word) => sort.test(word));
  if (places.length > 0) words[places[here % places.length]] = others[there % others.length];
}

/** The samples with a few words dropped, doubled, swapped, or replaced by others of theirs or of `vocabulary`. */
export function mutated(samples: readonly string[], vocabulary: readonly string[]): fc.Arbitrary<string> {
  const position = fc.noBias(fc.nat());
  const edit = fc.tuple(fc.nat(9), position, position, fc.constantFrom(...vocabulary, ...ODD_CHARACTERS));
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([sample, edits]) => {
      const words: string[] = sample.match(WORDS) ?? [];
      for (const [kind, here, there, word] of edits) {
        const [i, j] = [here % words.length, there % words.length];
        if (kind === 0) words.splice(i, 1);
        else if (kind === 1) words.splice(i, 0, ...words.slice(j, j + 8));
        else if (kind === 2) [words[i], words[j]] = [words[j], words[i]];
        else if (kind === 3) words[i] = words[j];
        else if (kind <= 5) words.splice(i, kind - 4, word);
        else replaceAlike(words, kind % 2 ? /^\d/ : /^[-+*/^<>]$/, vocabulary, here, there);
      }
      return words.join('');
    });
}

/** Any text at all, and text made of a language's own words. */
export const noise = (vocabulary: readonly string[]): fc.Arbitrary<string> =>
  fc.oneof(
    fc.string({ unit: 'binary', maxLength: 60 }),
    fc.array(fc.constantFrom(...vocabulary, ' ', '\n'), { maxLength: 40, size: 'max' }).map((words) => words.join('')),
  );
