/** Gets interleaved complex values, which are valid only during the call. */
export type ChunkListener = (values: Float32Array) => void;
