import { emptyProject, newId, type ProjectDocument } from '../../solver/project';
import { newStudy } from '../study/new-study';

export const STARTER_PROBLEM = `# Type your own equations over these
param eps = 1e-3
x' = -y                 # slow
eps * y' = sin(x) - y   # fast
x(0) = 2
y(0) = 0
t = 0 .. 2
`;

/** A new project has a problem and a study of it, so that the first keystroke already shows in a figure. */
export function starterDocument(): ProjectDocument {
  const problem = { id: newId(), name: 'Problem', text: STARTER_PROBLEM };
  return { ...emptyProject().document, problems: [problem], studies: [newStudy('trajectory', problem.id)] };
}
