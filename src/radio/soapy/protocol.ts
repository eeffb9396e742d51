// The messages between the main thread and the threads that call SoapySDR.
import type { Band } from '../../measure/bandwidth.js';
import type { MetersHandle } from '../../stream/meters.js';
import type { ReaderHandle, RingHandle } from '../../stream/ring.js';
import { InputError, messageOf } from '../../support/errors.js';
import type { TransmitPolicy } from '../transmit-policy.js';
import type { HardwareRadioDescription } from './description.js';
import type { RadioNotice, RadioStatus } from './status.js';

/** The words of `DeviceAssignment.control`, by which the main thread stops a radio with no event loop. */
export const ControlWord = {
  /** 1 once the process is about to end. */
  halt: 0,
  /** 1 while the thread may have the device open. */
  busy: 1,
} as const;

export interface DeviceAssignment {
  readonly description: HardwareRadioDescription;
  readonly policy: TransmitPolicy;
  readonly control: Int32Array;
}

export type StreamRequest = { readonly meters: MetersHandle } & (
  | { readonly direction: 'receive'; readonly ring: RingHandle<'samples'> }
  | { readonly direction: 'transmit'; readonly reader: ReaderHandle<'samples'>; readonly band: Band }
);

export type Question =
  | { readonly kind: 'start'; readonly stream: number }
  | { readonly kind: 'adopt'; readonly description: HardwareRadioDescription }
  | { readonly kind: 'clock' };

export type DeviceRequest =
  | { readonly kind: 'open'; readonly id: number; readonly stream: StreamRequest }
  | { readonly kind: 'close'; readonly id: number }
  | { readonly kind: 'ask'; readonly id: number; readonly question: Question }
  | { readonly kind: 'exit' };

export type DeviceReport =
  | { readonly kind: 'opened'; readonly id: number }
  | { readonly kind: 'ended'; readonly id: number; readonly fault?: string }
  | { readonly kind: 'answer'; readonly id: number; readonly answer: Answer<unknown> }
  | { readonly kind: 'status'; readonly status: RadioStatus }
  | { readonly kind: 'notice'; readonly notice: RadioNotice };

export type DiscoveryRequest =
  | { readonly kind: 'drivers' }
  | { readonly kind: 'devices'; readonly driver: string; readonly arguments: Record<string, string> };

/** A message would strip an `InputError` of its class. */
export type Answer<Value> = { readonly value: Value } | { readonly error: string; readonly isInput: boolean };

export function answerWith<Value>(action: () => Value): Answer<Value> {
  try {
    return { value: action() };
  } catch (error) {
    return { error: messageOf(error), isInput: error instanceof InputError };
  }
}

export function unpack<Value>(answer: Answer<Value>): Value {
  if ('value' in answer) return answer.value;
  throw answer.isInput ? new InputError(answer.error) : new Error(answer.error);
}
