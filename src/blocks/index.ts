import type { BlockType } from '../pipeline/block.js';
import { cellScan } from './cell-scan.js';
import { channel } from './channel.js';
import { channelMonitor } from './channel-monitor.js';
import { channelizer } from './channelizer.js';
import { emissionMeter } from './emission-meter.js';
import { evmMeter } from './evm-meter.js';
import { excision } from './excision.js';
import { fileSink } from './file-sink.js';
import { fileSource } from './file-source.js';
import { logSpectrum, multiwindowSpectrum, sharpSpectrum } from './gabor-spectra.js';
import { linkReceiver } from './link-receiver.js';
import { linkTransmitter } from './link-transmitter.js';
import { packetCounter } from './packet-counter.js';
import { packetFileSink, packetFileSource } from './packet-files.js';
import { packetGenerator } from './packet-generator.js';
import { packetInlet, packetMerge, packetOutlet } from './packet-ports.js';
import { radioSink, radioSource } from './radio.js';
import { resynthesizer } from './resynthesizer.js';
import { sampleLimit } from './sample-limit.js';
import { spectrum } from './spectrum.js';
import { subbandTransmitter } from './subband-transmitter.js';
import { toneSource } from './tone-source.js';
import { udpSink, udpSource } from './udp.js';
import { zeromqSink, zeromqSource } from './zeromq.js';

/** The built-in block types. A worker loads only the modules of its own blocks, never this list. */
export const BLOCK_TYPES: readonly BlockType[] = [
  fileSource,
  fileSink,
  radioSource,
  radioSink,
  zeromqSource,
  zeromqSink,
  linkTransmitter,
  subbandTransmitter,
  linkReceiver,
  channel,
  toneSource,
  excision,
  channelizer,
  resynthesizer,
  channelMonitor,
  spectrum,
  sharpSpectrum,
  multiwindowSpectrum,
  logSpectrum,
  emissionMeter,
  evmMeter,
  cellScan,
  packetGenerator,
  packetFileSource,
  packetFileSink,
  packetCounter,
  packetInlet,
  packetOutlet,
  packetMerge,
  udpSource,
  udpSink,
  sampleLimit,
];
