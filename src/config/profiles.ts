import { basename, dirname, extname } from 'node:path';
import { linkOf, linkSettingsFor } from '../link/packet-link.js';
import { isFramed, type AnyLinkProfile, type LinkProfile } from '../link/settings.js';
import { Type } from '../support/bundled/typebox.js';
import { inContext, InputError } from '../support/errors.js';
import { quote } from '../support/names.js';
import { Choice, Settings } from '../support/schema.js';
import { isFcMixed } from '../waveforms/fc-mixed/index.js';
import { WAVEFORM_TYPES, type AnyWaveform } from '../waveforms/registry.js';
import { isUnframed, type UnframedWaveform } from '../waveforms/unframed.js';
import { builtInNames, locate } from './built-ins.js';
import { anchorDesignPaths, loadDesigns } from './profile-designs.js';
import { readTypedFile } from './typed-file.js';
import { checkSettings, checkVersion } from './validate.js';

export interface Profile extends AnyLinkProfile {
  readonly name: string;
  readonly description: string;
}

/** A profile that may have no link layer. */
export interface BareProfile extends Omit<Profile, 'waveform'> {
  readonly waveform: AnyWaveform | UnframedWaveform;
}

type Section = Record<string, unknown>;

const PROFILE_VERSION = 1;
const UncheckedSection = Type.Record(Type.String(), Type.Unknown(), { default: {} });

/** A file as it stands. Its sections are checked once they are merged with those of its base. */
const ProfileFile = Settings({
  version: Type.Integer(),
  description: Type.String({ default: '', maxLength: 1000 }),
  base: Type.Optional(Choice(builtInProfileNames())),
  waveform: UncheckedSection,
  link: UncheckedSection,
});

const WaveformChoice = Type.Object({
  waveform: Type.Object({ type: Choice(WAVEFORM_TYPES.map(({ name }) => name)) }),
});

export function builtInProfileNames(): string[] {
  return builtInNames('profile');
}

/** A built-in profile by its name, or else a file by its path. `PROFILE:NAME` is one of its subbands, alone. */
export function loadProfile(reference: string, baseDirectory: string = '.'): Profile {
  const { waveform, ...rest } = loadBareProfile(reference, baseDirectory);
  if (!isUnframed(waveform)) return { ...rest, waveform };
  throw new InputError(`${reference} carries no packets: only modulate and demodulate can use it`);
}

/** The same, for whatever needs no frames. */
export function loadBareProfile(reference: string, baseDirectory: string = '.'): BareProfile {
  const [, whole, subbandName] = /^(.+):([\w-]+)$/s.exec(reference) ?? [];
  if (!whole) return loadWholeProfile(reference, baseDirectory);
  const profile = loadWholeProfile(whole, baseDirectory);
  const subbands = isFcMixed(profile.waveform) ? profile.waveform.subbands : [];
  const subband = subbands.find(({ name }) => name === subbandName);
  if (subband) return { ...profile, name: `${profile.name}:${subbandName}`, waveform: subband.alone };
  const known =
    subbands.length > 0 ? `choose from ${subbands.map(({ name }) => name).join(', ')}` : 'it has none';
  throw new InputError(`${whole} has no subband "${subbandName}"; ${known}`);
}

/** For whatever can follow only one stream of packets. */
export function refuseSubbands({ name, waveform }: Profile): void {
  if (!isFcMixed(waveform)) return;
  throw new InputError(`${name} has several subbands; name one, as in ${name}:${waveform.subbands[0].name}`);
}

/** For whatever can follow only one stream of frames. */
export function requireSingle(profile: Profile): LinkProfile {
  refuseSubbands(profile);
  const { name, waveform, link } = profile;
  if (isFramed(waveform)) return { waveform, link };
  throw new InputError(`${name} does not send the frames of the other waveforms`);
}

function loadWholeProfile(nameOrPath: string, baseDirectory: string): BareProfile {
  const path = locate('profile', nameOrPath, baseDirectory);
  const { description, ...sections } = readProfileFile(path);
  const typeName = checkSettings(WaveformChoice, sections, path).waveform.type;
  const [type] = WAVEFORM_TYPES.filter(({ name }) => name === typeName);
  const schema = Type.Object({ waveform: Settings({ type: Type.String(), ...type.settings.properties }) });
  const withDesigns = inContext(path, () => loadDesigns(sections.waveform, type.settings));
  const settings = checkSettings(schema, { waveform: withDesigns }, path).waveform;
  const waveform = inContext(path, () => type.create(settings));
  const name = basename(path, extname(path));
  if (isUnframed(waveform)) {
    if (Object.keys(sections.link).length > 0)
      throw new InputError(`${path}: ${typeName} takes no link settings`);
    return { name, description, waveform, link: {} };
  }
  const { link } = checkSettings(Type.Object({ link: linkSettingsFor(waveform) }), sections, path);
  const profile = { name, description, waveform, link };
  inContext(path, () => linkOf(profile));
  return profile;
}

/** A profile's waveform settings, unchecked and without their design, for making a new one. */
export function readSettingsForDesign(nameOrPath: string, typeName: string): Section {
  const { type, design, ...settings } = readProfileFile(locate('profile', nameOrPath)).waveform;
  if (type !== typeName)
    throw new InputError(`the waveform of ${quote(nameOrPath)} is not of type ${typeName}`);
  return settings;
}

function readProfileFile(path: string): { description: string; waveform: Section; link: Section } {
  const content = readTypedFile(path);
  checkVersion(content, PROFILE_VERSION, path);
  const { description, base, waveform, link } = checkSettings(ProfileFile, content, path);
  const inherited = base === undefined ? undefined : readProfileFile(locate('profile', base));
  return {
    description,
    waveform: { ...inherited?.waveform, ...anchorDesignPaths(waveform, dirname(path)) },
    link: { ...inherited?.link, ...link },
  };
}
