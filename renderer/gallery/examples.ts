import { documentFromStudies, type StudySet } from '../../solver/project';
import { useFiles } from '../stores/files';

export interface Example extends Required<StudySet> {
  readonly group: string;
  readonly thumbnail?: string;
}

export const GROUPS = [
  'First steps',
  'Invariant manifolds',
  'Error expansions',
  'Multistep methods',
  'Adaptive solvers',
];

const files = import.meta.glob<Example>('../../examples/*.json', { eager: true, import: 'default' });
const thumbnails = import.meta.glob<string>('./thumbnails/*.png', { eager: true, query: '?url', import: 'default' });

export const EXAMPLES: readonly Example[] = Object.entries(files).map(([path, example]) => ({
  ...example,
  thumbnail: thumbnails[path.replace(/^.*\/(.*)\.json$/, './thumbnails/$1.png')],
}));

export function openExample(example: Example): Promise<boolean> {
  return useFiles().begin(documentFromStudies(example));
}
