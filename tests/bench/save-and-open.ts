/** Prints the seconds to pack and unpack a project of as many rows as the argument says, in memory. */
import { packProject } from '../../solver/project/file/pack';
import { unpackProject } from '../../solver/project/file/unpack';
import { sampleProject } from '../solver/project/samples';

unpackProject(packProject(sampleProject('Warm-up', 10_000)));
const project = sampleProject('Benchmark', Number(process.argv[2]));
const start = performance.now();
unpackProject(packProject(project));
console.log((performance.now() - start) / 1000);
