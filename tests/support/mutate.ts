import fc from 'fast-check';

const WORDS = /\d+\.?\d*|[\p{L}_]+|[^]/gu;
const ODD_CHARACTERS = ['\n', '\r', '\t', ' ', '\0', '\\', '"', '\ud800', '\u2028', '😀', 'İ', '−', '²'];

/** The samples with a few words dropped, doubled, swapped, or replaced by others of theirs or of `vocabulary`. */
export function mutated(samples: readonly string[], vocabulary: readonly string[]): fc.Arbitrary<string> {
  const position = fc.noBias(fc.nat());
  const edit = fc.tuple(fc.nat(5), position, position, fc.constantFrom(...vocabulary, ...ODD_CHARACTERS));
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
        else words.splice(i, kind - 4, word);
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
