import { PolyphaseAnalyser } from '../../transforms/polyphase/index.js';
import type { BankSettings } from '../filter-bank.js';
import type { Analyser } from '../waveform.js';
import { AlternatingAnalyser } from './alternating.js';
import { bankShapeOf, type OqamPulses } from './pulses.js';

/** Gives two slots for each row of symbols, with the interference that taking one part of each will remove. */
export function createFbmcAnalyser(settings: BankSettings, pulses: OqamPulses, norm: number): Analyser {
  const shape = bankShapeOf(settings, pulses, norm);
  const bank = 'oddPrototype' in shape ? new AlternatingAnalyser(shape) : new PolyphaseAnalyser(shape);
  return { analyse: (samples, firstRow, bins) => bank.analyse(samples, 2 * firstRow, bins) };
}
