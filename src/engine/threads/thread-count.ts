import { availableParallelism } from 'node:os';
import { isCompressedPath } from '../../io/codecs/registry';
import type { InputFile } from '../../io/files/paths';
import { isContainerPath } from '../../io/read/containers';
import { describes } from '../../ops/describe/summary';
import { conditionsOf, streams } from '../../ops/query';
import type { Job } from '../job';
import { memoryOf, THREAD_BYTES } from '../memory/budget';
import { weightOf } from '../scan/chunks';
import { numbersRecords } from '../scan/numbering';

/** A worker takes about as long to start as the kernel takes to read this much. */
const BYTES_FOR_A_THREAD = 3 << 25;
/** Whoever names a number of threads gets them sooner. */
const BYTES_FOR_A_NAMED_THREAD = 1 << 22;
/** JavaScript for each row, and decompression, make a byte take several times as long. */
const SLOW_FACTOR = 8;
const MAX_THREADS = 256;

export function threadsFor(job: Job, inputs: readonly InputFile[]): number {
  const { resources, query } = job;
  if (inputs.some(({ size }) => size < 0) || streams(query)) return 1;
  const isSlow =
    query.map !== undefined ||
    describes(query) ||
    query.lets.length + conditionsOf(query).length > 0 ||
    query.split !== undefined ||
    query.joins !== undefined ||
    inputs.some(({ path }) => isCompressedPath(path) || isContainerPath(path));
  const useful =
    Math.floor(
      (weightOf(inputs) * (isSlow ? SLOW_FACTOR : 1)) /
        (resources.splitBytes ?? (resources.threads ? BYTES_FOR_A_NAMED_THREAD : BYTES_FOR_A_THREAD)),
    ) + 1;
  if (useful === 1 || (!job.merge && numbersRecords(job))) return 1;
  return Math.max(
    1,
    Math.min(
      useful,
      resources.threads ?? availableParallelism(),
      Math.floor(memoryOf(resources) / THREAD_BYTES),
      MAX_THREADS,
    ),
  );
}
