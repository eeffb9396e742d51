// Left alone, the GNU C library keeps much of what a thread had after that thread has gone.
import koffi from 'koffi';

const M_MMAP_THRESHOLD = -3;
/** The library's own first value. Unless it is set, it rises to the size of the largest ring that was freed. */
const OWN_MAPPING_BYTES = 128 << 10;

/** Has the memory of a pipeline go back to the system when it ends. It is for a whole process, and for once. */
export function returnFreedMemory(): void {
  const libc = koffi.load(null);
  let trim: (keptBytes: number) => number;
  try {
    trim = libc.func('int malloc_trim(size_t)');
  } catch {
    // Another C library, with other habits.
    return;
  }
  libc.func('int mallopt(int, int)')(M_MMAP_THRESHOLD, OWN_MAPPING_BYTES);
  process.on('worker', (worker) => worker.once('exit', () => trim(0)));
}
