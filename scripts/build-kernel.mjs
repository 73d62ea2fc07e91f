import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const FLAGS =
  '-O3 --noAssert --runtime stub --noExportMemory --use abort= --enable simd --importMemory --zeroFilledMemory --debug --disableWarning 201';
// V8 in Node 20 does not inline WebAssembly calls, and the compiler's own limit is too low for the inner loops.
const LARGEST_INLINED = 150;
const LARGEST_INLINED_ONCE = 400;
/** V8 optimises whole functions while the run waits in slower code, so these hot loops stay out of their large callers. */
const KEPT_APART = [
  'surveyPlain',
  'encodeShort',
  'findKnown',
  'parseDigits',
  'parseShorts',
  'computePairs',
  'shortsFromDoubles',
  'computePower',
];

function keepApart(module) {
  for (const name of KEPT_APART) {
    binaryen.setPassArgument('no-inline', `*/${name}`);
    module.runPasses(['no-inline']);
  }
}

async function compile() {
  let compiled;
  const { error, stderr } = await asc.main(['src/kernel/assembly/index.ts', '-o', 'out.wasm', ...FLAGS.split(' ')], {
    transforms: [{ afterCompile: keepApart }],
    writeFile(_name, contents) {
      compiled = contents;
    },
  });
  if (error) throw new Error(`the kernel does not compile:\n${stderr}`);
  return compiled;
}

/** Compiles the kernel and gives its bytes. Function names are kept, for profiles. */
export async function buildKernel() {
  const module = binaryen.readBinary(await compile());
  const { SIMD128, BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(true);
  binaryen.setZeroFilledMemory(true);
  binaryen.setAlwaysInlineMaxSize(LARGEST_INLINED);
  binaryen.setOneCallerInlineMaxSize(LARGEST_INLINED_ONCE);
  keepApart(module);
  module.optimize();
  return module.emitBinary();
}
