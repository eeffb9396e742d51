// The entry point `waveloom/block`, for blocks of a user's own (docs/guides/adding-a-block.md).
export type { WorkResult } from '../pipeline/block.js';
export { EndpointSetting, PathSetting } from '../pipeline/marks.js';
export { defineUserBlock as defineBlock } from '../pipeline/user-block.js';
export type { BlockDefinition, Input, Output, PrepareContext } from '../pipeline/user-block.js';
export type { PortKind, StreamProperties } from '../stream/ports.js';
export type { Tags } from '../stream/tags.js';
export { Type } from '../support/bundled/typebox.js';
export { InputError } from '../support/errors.js';
export { Choice, Hertz, Settings } from '../support/schema.js';
