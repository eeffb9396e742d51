import { Command } from 'commander';
import { loadGrant } from '../../config/grants.js';
import { firmwareOf, formatBinary, formatHeader } from '../../design/nbiot-lut/firmware.js';
import { waveformOfGrant } from '../../link/nbiot/grant.js';
import { linkGrant, type NbiotLinkSettings } from '../../link/nbiot/link-grant.js';
import { Npusch } from '../../link/nbiot/npusch.js';
import { inContext } from '../../support/errors.js';
import { checkOutputPath, writeWholeFile, type OutputOptions } from '../../support/files.js';
import { NBIOT_LUT_KIND } from '../../waveforms/nbiot/design.js';
import { createNbiot, type NbiotWaveform } from '../../waveforms/nbiot/index.js';
import { additionsPerSymbol } from '../../waveforms/nbiot/lut/sequencer.js';
import { buildTables } from '../../waveforms/nbiot/lut/tables.js';
import type { TableSettings } from '../../waveforms/nbiot/design.js';
import { integerArgument } from '../arguments.js';
import { designerCommand, type DesignOutcome } from '../designer.js';
import {
  addEmissionOptions,
  judgeEmission,
  loadNbiotProfile,
  type EmissionOptions,
} from '../nbiot-emission.js';

interface LutOptions extends EmissionOptions, Partial<TableSettings>, OutputOptions {
  readonly grant?: string;
  readonly header?: string;
  readonly binary?: string;
}

const MAX_WORD_BITS = 16;

export function designNbiotLutCommand(): Command {
  const command = new Command(NBIOT_LUT_KIND)
    .description('make the fixed-point tables of an NB-IoT transmitter, and export them for firmware')
    .option(
      '--grant <file.json>',
      "take the tones and the reference signal from this, not the profile's link",
    )
    .option('--word-bits <n>', 'the length of a word (default: 16)', integerArgument(2, MAX_WORD_BITS))
    .option('--group-size <n>', 'how many symbols address one table together', integerArgument(1, 12))
    .option('--prefix-extrapolation', 'leave out the first sample of each slot, which halves the tables')
    .option('--stored-transitions', 'store the overlaps of symbols too, which saves additions')
    .option('--header <file.h>', 'write the tables as C')
    .option('--binary <file.bin>', 'write the tables as binary');
  return designerCommand(addEmissionOptions(command), design);
}

function design(options: LutOptions): DesignOutcome {
  const { header, binary } = options;
  for (const path of [header, binary]) if (path !== undefined) checkOutputPath(path, options);
  const { waveform, npusch } = chooseTransmitter(options);
  const { metrics, summary } = judgeEmission(waveform, options);
  const tables = buildTables(waveform.shaper, waveform.amplitude, npusch.references);
  const firmware = firmwareOf(tables, npusch.pilots);
  if (header !== undefined) writeWholeFile(header, formatHeader(firmware), options);
  if (binary !== undefined) writeWholeFile(binary, formatBinary(firmware), options);

  const { groupSize, dataWords, referenceWords } = tables.layout;
  const { wordBits, prefixExtrapolation, storedTransitions } = waveform.grid.settings;
  const memoryBytes = firmware.words.byteLength;
  const additions = additionsPerSymbol(tables.layout);
  return {
    design: { groupSize, prefixExtrapolation, storedTransitions, wordBits },
    metrics: { dataWords, referenceWords, memoryBytes, additionsPerSymbol: additions, ...metrics },
    summary: [
      ['Tables', `${dataWords} words of ${wordBits} bits, and ${referenceWords} for the reference signal`],
      ['Memory', `${memoryBytes} bytes as int16`],
      ['Additions', `${additions.toFixed(1)} for each symbol of data, and no multiplications`],
      ...summary,
    ],
  };
}

function chooseTransmitter(options: LutOptions): { waveform: NbiotWaveform; npusch: Npusch } {
  const profile = loadNbiotProfile(options.profile);
  const own = profile.waveform.grid.settings;
  const settings = {
    ...own,
    transmitter: 'lut' as const,
    wordBits: options.wordBits ?? own.wordBits ?? MAX_WORD_BITS,
    groupSize: options.groupSize ?? own.groupSize,
    prefixExtrapolation: options.prefixExtrapolation ?? own.prefixExtrapolation,
    storedTransitions: options.storedTransitions ?? own.storedTransitions,
  };
  if (options.grant === undefined) {
    const waveform = createNbiot(settings);
    return { waveform, npusch: linkGrant(waveform, profile.link as NbiotLinkSettings).npusch };
  }
  const grant = loadGrant(options.grant);
  return inContext(options.grant, () => {
    const waveform = waveformOfGrant(grant, settings);
    return { waveform, npusch: new Npusch(waveform.grid, grant) };
  });
}
