import { canonicalJson, isJsonObject } from './json';
import type { Json, JsonObject } from './project';

/** Odd multipliers, one for each 32 bits of the digest. Project files store digests, so these never change. */
const MULTIPLIERS = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f];

function digest(text: string): string {
  const lanes = MULTIPLIERS.map((multiplier) => {
    let state = text.length;
    for (let i = 0; i < text.length; i++) {
      state = Math.imul(state ^ text.charCodeAt(i), multiplier);
      state ^= state >>> 15;
    }
    return (state >>> 0).toString(16).padStart(8, '0');
  });
  return lanes.join('');
}

/** A problem's text in any of its spellings; the name that it goes by has no say in a result. */
function problemText(problem: Json | undefined): Json | undefined {
  if (Array.isArray(problem)) return problem.join('\n');
  return isJsonObject(problem) && typeof problem.text === 'string' ? problem.text : problem;
}

/** Equal for studies that ask for the same computation, whatever their names and notes. */
export function fingerprint(study: JsonObject): string {
  return digest(canonicalJson({ ...study, name: undefined, notes: undefined, problem: problemText(study.problem) }));
}
