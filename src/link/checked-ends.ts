// The ends of a link as the library hands them out: the same objects, behind checks of every argument.
import { requireBytes, requireComplex, requireFunction, wrongArgument } from '../support/arguments.js';
import { ALL_MCS, type Mcs } from './mcs.js';
import type { PacketReceiver, PacketTransmitter } from './packet-link.js';

/** Unless it `followsMcs`, it takes any, such as that of a packet which its own receiver delivered. */
export function checkedTransmitter(transmitter: PacketTransmitter, followsMcs: boolean): PacketTransmitter {
  const checkedMcs = (mcs: Mcs): Mcs => (followsMcs ? knownMcs(mcs) : mcs);
  return {
    get ready() {
      return transmitter.ready;
    },
    get busy() {
      return transmitter.busy;
    },
    send(payload, mcs) {
      requireBytes('payload', payload);
      transmitter.send(payload, checkedMcs(mcs));
    },
    read(output) {
      requireComplex('output', output);
      return transmitter.read(output);
    },
    transmit(payload, mcs, emit) {
      requireBytes('payload', payload);
      requireFunction('emit', emit);
      transmitter.transmit(payload, checkedMcs(mcs), emit);
    },
    drain(emit) {
      requireFunction('emit', emit);
      transmitter.drain(emit);
    },
  };
}

export function checkedReceiver(receiver: PacketReceiver): PacketReceiver {
  return {
    get statistics() {
      return receiver.statistics;
    },
    push(samples) {
      requireComplex('samples', samples);
      receiver.push(samples);
    },
    flush: () => receiver.flush(),
    watchCells(listener) {
      requireFunction('listener', listener);
      receiver.watchCells(listener);
    },
    watchErrors: receiver.watchErrors?.bind(receiver),
  };
}

/** By name, so that a copy from another thread serves, and an altered one cannot belie its header. */
function knownMcs(mcs: Mcs | undefined): Mcs {
  const known = ALL_MCS.find(({ name }) => name === mcs?.name);
  if (!known) throw wrongArgument('mcs', 'what parseMcs returns', mcs);
  return known;
}
