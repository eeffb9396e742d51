export { PolyphaseAnalyser } from './analyser.js';
export type { PolyphaseShape } from './shape.js';
export { PolyphaseStreamAnalyser } from './stream-analyser.js';
export type { StreamShape } from './stream-framer.js';
export { PolyphaseSynthesiser } from './synthesiser.js';
