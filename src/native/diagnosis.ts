import { NOWHERE_TO_BUILD } from './build.js';
import { findFftw } from './fftw.js';
import type { KernelBackend } from './kernel-library.js';
import { activeKernelLibrary } from './kernel.js';

export interface Shortfall {
  readonly problem: string;
  readonly remedy: string;
}

export interface NativeDiagnosis {
  readonly fft: 'fftw' | 'fft.js';
  readonly kernels: KernelBackend;
  /** Why this machine runs slower than it could. Empty on the tuned path. */
  readonly shortfalls: readonly Shortfall[];
}

export function diagnoseNativeCode(): NativeDiagnosis {
  const { fftw, problem: fftProblem } = findFftw();
  const { backend, problem: kernelProblem } = activeKernelLibrary();
  const shortfalls: Shortfall[] = [];
  if (fftProblem) {
    shortfalls.push({
      problem: `FFTs that the kernels do not cover run on fft.js, which is much slower than FFTW: ${fftProblem}`,
      remedy: process.env.WAVELOOM_FFTW
        ? 'unset WAVELOOM_FFTW'
        : 'install FFTW (apt install libfftw3-single3, dnf install fftw-libs-single or brew install fftw)',
    });
  }
  if (kernelProblem) {
    shortfalls.push({
      problem: `Inner loops run in TypeScript, which is much slower than native code: ${kernelProblem}`,
      remedy: kernelRemedy(kernelProblem),
    });
  }
  return { fft: fftw ? 'fftw' : 'fft.js', kernels: backend, shortfalls };
}

function kernelRemedy(problem: string): string {
  if (process.env.WAVELOOM_KERNELS === 'typescript') return 'unset WAVELOOM_KERNELS';
  if (problem.startsWith(NOWHERE_TO_BUILD)) return 'name a writable folder in WAVELOOM_CACHE_DIR';
  return 'install a C++17 compiler, or name one in CXX (apt install g++, dnf install gcc-c++ or xcode-select --install)';
}
