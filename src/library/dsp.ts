// The entry point `waveloom/dsp` (docs/dsp.md).
export { createChannelizer, createResynthesizer } from './dsp/channel-banks.js';
export type { ChannelBankSettings, Channelizer, Resynthesizer } from './dsp/channel-banks.js';
export { createFft, type Fft } from './dsp/fft.js';
export { createResampler, type Resampler, type ResamplerSettings } from './dsp/resampler.js';
export { createSpectrum, type Spectrum, type SpectrumSettings } from './dsp/spectrum.js';
