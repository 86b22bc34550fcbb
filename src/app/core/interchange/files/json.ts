import * as v from 'valibot';
import { sizeLabel } from '../../bytes/size-label';
import { LimitError } from '../../text/model/limits';
import type { InputFile } from '../bundle/bundle';
import { decodeText } from './decode-text';
import { bytesOf, LIMITS } from './input';

export const Finite = v.pipe(v.number(), v.finite());

export async function jsonOf(file: InputFile): Promise<unknown> {
  if (file.size > LIMITS.json)
    throw new LimitError(`It is larger than ${sizeLabel(LIMITS.json)}, which is the limit for JSON.`);
  const { text } = decodeText(await bytesOf(file));
  try {
    return JSON.parse(text.trim() || '{}');
  } catch (error) {
    throw new Error(`It is cut short, or is not JSON (${(error as Error).message.slice(0, 120)}).`, {
      cause: error,
    });
  }
}

/** Throws an error that names the field at fault. */
export function shaped<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  what: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new Error(
    `It is not ${what}: ${v.getDotPath(issue) ?? 'the whole'} should be ${issue.expected ?? 'something else'}.`,
  );
}
