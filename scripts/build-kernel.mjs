import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const FLAGS =
  '-O3 --noAssert --enable simd --runtime stub --importMemory --noExportMemory --debug --disableWarning 201 --use abort=';
// V8 in Node 20 does not inline WebAssembly calls, and the compiler's own limit is too low for the inner loops.
const LARGEST_INLINED = 150;
const LARGEST_INLINED_ONCE = 400;

/** Compiles the kernel and gives its bytes. Function names are kept, for profiles. */
export async function buildKernel() {
  let compiled;
  const { error, stderr } = await asc.main(['src/kernel/assembly/index.ts', '-o', 'kernel.wasm', ...FLAGS.split(' ')], {
    writeFile(_name, contents) {
      compiled = contents;
    },
  });
  if (error) throw new Error(`the kernel does not compile:\n${stderr}`);
  const module = binaryen.readBinary(compiled);
  const { SIMD128, BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(true);
  binaryen.setAlwaysInlineMaxSize(LARGEST_INLINED);
  binaryen.setOneCallerInlineMaxSize(LARGEST_INLINED_ONCE);
  module.optimize();
  return module.emitBinary();
}
