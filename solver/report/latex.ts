/** Tables for LaTeX. They need booktabs and nothing else: no symbol below comes from another package. */
import { cellFormatter, rowCount } from './cells';
import { parseMarkup } from './markup';
import type { Table } from './result';

export const DEFAULT_DIGITS = 6;

const pairs = (characters: string, commands: string): [string, string][] =>
  commands.split(' ').map((command, i) => [characters[i], command]);

const TEXT = new Map([
  ...Array.from('#$%&_{}', (character): [string, string] => [character, `\\${character}`]),
  ...pairs('\\^~"`', '\\textbackslash{} \\textasciicircum{} \\textasciitilde{} \\texttt{\\char34} \\textasciigrave{}'),
  ...pairs('[]*–—…’‘', "{[} {]} {*} -- --- \\dots{} ' `"),
]);

const commands = (characters: string, names: string): [string, string][] =>
  pairs(characters, names).map(([character, name]) => [character, `\\${name}`]);

const MATH = new Map([
  ...commands('αβγδεϵζηθικλ', 'alpha beta gamma delta varepsilon epsilon zeta eta theta iota kappa lambda'),
  ...commands('μµνξπρστυφϕχψω', 'mu mu nu xi pi rho sigma tau upsilon varphi phi chi psi omega'),
  ...commands('ΓΔΘΛΞΠΣΥΦΨΩ', 'Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega'),
  ...commands('∞≤≥≠≈×·±∏∑∂∇→∝√∈', 'infty le ge ne approx times cdot pm prod sum partial nabla to propto surd in'),
  ...commands('≪≫⋯∼≡∫ϑϱςϖℓħ', 'll gg cdots sim equiv int vartheta varrho varsigma varpi ell hbar'),
  ...pairs('<>|‖−′°', "< > | \\| - {}' {}^\\circ"),
  ...pairs('ΑΒΕΖΗΙΚΜΝΟΡΤΧο', 'A B E Z H I K M N O P T X o'),
]);

const SCRIPTS = /([⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵏᵖᵀ]+)|([₀-₉₊₋ₙᵢⱼₖ]+)/g;

/** Text that LaTeX prints as it stands, with Greek, symbols and raised and lowered parts set as mathematics. */
export function escapeLatex(text: string): string {
  const marked = text.replace(
    SCRIPTS,
    (script, raised?: string) => `${raised ? '^' : '_'}{${script.normalize('NFKC')}}`,
  );
  const escapeRun = (run: string): string =>
    Array.from(run, (letter) => TEXT.get(letter) ?? (MATH.has(letter) ? `$${MATH.get(letter)}$` : letter)).join('');
  return parseMarkup(marked)
    .map(({ text, level }) =>
      level ? `\\text${level > 0 ? 'super' : 'sub'}script{${escapeRun(text)}}` : escapeRun(text),
    )
    .join('');
}

function mathCell(cell: string): string {
  if (cell === '') return '--';
  const scientific = cell.replace(/e\+?(-?)0?(\d+)$/, ' \\times 10^{$1$2}');
  return `$${scientific.replace('Infinity', '\\infty')}$`;
}

/** Line by line. With a caption it is a floating table, without one a bare tabular. */
export function* tableToLatex(table: Table, caption = '', digits = DEFAULT_DIGITS): Generator<string> {
  const columns = Object.values(table);
  const formats = columns.map((column) => cellFormatter(column, digits));
  yield '% Needs \\usepackage{booktabs}\n';
  if (caption) yield `\\begin{table}\n\\centering\n\\caption{${escapeLatex(caption)}}\n`;
  yield `\\begin{tabular}{${'r'.repeat(Math.max(1, columns.length))}}\n\\toprule\n`;
  yield `${Object.keys(table).map(escapeLatex).join(' & ')} \\\\\n\\midrule\n`;
  for (let row = 0, count = rowCount(table); row < count; row++) {
    yield `${columns.map((column, i) => mathCell(formats[i](column[row]))).join(' & ')} \\\\\n`;
  }
  yield `\\bottomrule\n\\end{tabular}\n${caption ? '\\end{table}\n' : ''}`;
}
