export { emptyProject, newId } from './empty';
export { fingerprint } from './fingerprint';
export { documentFromStudies, type StudySet } from './from-studies';
export type * from './project';
export { studyInput } from './study-input';
export { currentResult, reportJob } from './results';
