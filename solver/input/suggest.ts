/** Edits between two words; swapping neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) => [i]);
  for (let j = 1; j <= b.length; j++) rows[0][j] = j;
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      rows[i][j] = Math.min(
        rows[i - 1][j] + 1,
        rows[i][j - 1] + 1,
        replace,
        swapped ? rows[i - 2][j - 2] + 1 : replace,
      );
    }
  }
  return rows[a.length][b.length];
}

const LONGEST_WORD = 40;
const MOST_CANDIDATES = 2000;
const plain = (word: string): string => word.normalize('NFKC').toLowerCase();

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  let allowed = Math.floor(word.length / 3);
  let best: string | undefined;
  let tried = 0;
  for (const candidate of candidates) {
    if (++tried > MOST_CANDIDATES) break;
    if (Math.abs(candidate.length - word.length) > allowed) continue;
    const distance = editDistance(plain(word), plain(candidate));
    if (distance <= allowed) [best, allowed] = [candidate, distance - 1];
  }
  return best;
}

/** The end of a message about an unknown word: a suggestion, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const best = nearest(word, candidates);
  if (best === undefined) return '';
  const lookalike = best !== word && best.normalize('NFKC') === word.normalize('NFKC');
  return `; did you mean ${best}${lookalike ? ', which is spelled with other characters' : ''}?`;
}

/** A user's text, cut short enough for a message. */
export function excerpt(text: string): string {
  const printable = text.slice(0, 41).replace(/\p{Cc}/gu, ' ');
  return text.length > 40 ? `${printable.slice(0, 40)}…` : printable;
}
