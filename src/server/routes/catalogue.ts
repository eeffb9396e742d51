// What pipelines are made of: block types, profiles and masks.
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { builtInMaskNames, loadMask } from '../../config/masks.js';
import { builtInProfileNames, loadProfile } from '../../config/profiles.js';
import { allocationOf } from '../../measure/allocation.js';
import { named } from '../../pipeline/difference.js';
import { Type } from '../../support/bundled/typebox.js';
import { withFileBounds } from '../../support/file-bounds.js';
import { isFcMixed } from '../../waveforms/fc-mixed/index.js';
import { notFound } from '../problems.js';
import { BlockType, Mask, Profile } from '../resources.js';
import type { Api } from '../validation.js';
import { ByName, type RouteOptions } from './common.js';

export async function catalogueRoutes(
  api: Api,
  { station: { supervisor, data } }: RouteOptions,
): Promise<void> {
  const { bounds } = data;
  const blockTypes = supervisor.blockTypes.map((type): BlockType => {
    const { name, description, settings, inputs, namedInputs, outputs, report } = type;
    const { counters = {}, gauges = {}, monitor = false } = type;
    return { name, description, settings, inputs, namedInputs, outputs, counters, gauges, report, monitor };
  });
  let profiles: Promise<Profile[]> | undefined;

  const requireKnown = async (noun: string, name: string, builtIn: string[]): Promise<void> => {
    if (!builtIn.includes(name) && !(await data.find(name))) throw notFound(noun, name, builtIn);
  };

  api.get(
    '/blocks',
    {
      schema: {
        summary: 'List the block types, with their schemas',
        response: { 200: Type.Array(BlockType) },
      },
    },
    async () => blockTypes,
  );

  api.get(
    '/blocks/:name',
    { schema: { summary: 'Get a block type', params: ByName, response: { 200: BlockType } } },
    async ({ params: { name } }) => {
      const type = named(blockTypes, name);
      if (!type)
        throw notFound(
          'block type',
          name,
          blockTypes.map((one) => one.name),
        );
      return type;
    },
  );

  api.get(
    '/profiles',
    { schema: { summary: 'List the built-in profiles', response: { 200: Type.Array(Profile) } } },
    () => (profiles ??= describeBuiltInProfiles()),
  );

  api.get(
    '/profiles/:name',
    {
      schema: {
        summary: 'Get a profile: built in, or a file of the data directory',
        params: ByName,
        response: { 200: Profile },
      },
    },
    async ({ params: { name } }) => {
      await requireKnown('profile', name.replace(/:[\w-]+$/, ''), builtInProfileNames());
      return withFileBounds(bounds, () => describeProfile(name, bounds.folder));
    },
  );

  api.get(
    '/masks',
    { schema: { summary: 'List the built-in spectrum masks', response: { 200: Type.Array(Mask) } } },
    async () => builtInMaskNames().map((name) => describeMask(name)),
  );

  api.get(
    '/masks/:name',
    {
      schema: {
        summary: 'Get a mask: built in, or a file of the data directory',
        params: ByName,
        response: { 200: Mask },
      },
    },
    async ({ params: { name } }) => {
      await requireKnown('mask', name, builtInMaskNames());
      return withFileBounds(bounds, () => describeMask(name, bounds.folder));
    },
  );
}

async function describeBuiltInProfiles(): Promise<Profile[]> {
  const profiles = [];
  for (const name of builtInProfileNames()) {
    profiles.push(describeProfile(name));
    await yieldToOthers();
  }
  return profiles;
}

function describeProfile(name: string, folder?: string): Profile {
  const { description, waveform } = loadProfile(name, folder);
  const { sampleRateHz, occupiedBandwidthHz } = waveform;
  const { lowerHz: lowHz, upperHz: highHz } = allocationOf(waveform);
  const subbands = isFcMixed(waveform) ? waveform.subbands.map((subband) => subband.name) : [];
  return { name, description, sampleRateHz, occupiedBandwidthHz, lowHz, highHz, subbands };
}

function describeMask(name: string, folder?: string): Mask {
  const { description, channelBandwidthHz, transmitPowerDbm, segments }: Mask = loadMask(name, folder);
  return { name, description, channelBandwidthHz, transmitPowerDbm, segments };
}
