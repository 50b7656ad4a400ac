/** `FileSystemWritableFileStream`. As the standard has it, the file changes only when the stream is closed. */
import { DRAFT_PART_SIZE, type DraftEdit } from "../../protocol/handle_calls.ts";
import { bytesOf, toBase64 } from "../files/content.ts";
import { expectNextStep, keepPageFor } from "../files/saving.ts";

/** Where a stream's content waits until the stream is closed. A failed edit ends it. */
export interface Draft {
  mode: string;
  edit(edits: DraftEdit[], options: { close: boolean }): Promise<void>;
  /** Writes `DRAFT_PART_SIZE` bytes. False if they have to go as edits. */
  writePart?(at: number, bytes: Uint8Array<ArrayBuffer>): Promise<boolean>;
  discard(): Promise<void>;
}

interface Command {
  type: string;
  data?: unknown;
  position?: number | null;
  size?: number | null;
}

/** The most bytes in one batch of edits. Larger batches leave more garbage in both processes. */
const BATCH_SIZE = 384 * 1024;
/** About what an edit adds to a message, besides its data. */
const EDIT_OVERHEAD = 40;
/** How long to wait for a piped stream's next chunk before the save counts as over. */
const NEXT_CHUNK_MS = 2000;

function offsetOf(value: number | null | undefined, name: string): number {
  if (value === undefined || value === null) throw new DOMException(`This command needs a ${name}`, "SyntaxError");
  const offset = Math.trunc(Number(value));
  if (!(offset >= 0)) throw new TypeError(`The ${name} must not be negative`);
  if (!Number.isSafeInteger(offset)) throw new DOMException(`The ${name} is too large`, "QuotaExceededError");
  return offset;
}

/** Unlike `instanceof`, this works for a `Blob` of any frame. */
function isBlob(value: unknown): value is Blob {
  return value instanceof Blob || /^\[object (Blob|File)]$/.test(Object.prototype.toString.call(value));
}

async function bytesOfBlob(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.arrayBuffer());
}

function contentOf(data: unknown): Blob | Uint8Array {
  if (data === undefined) throw new DOMException("This command needs data", "SyntaxError");
  if (data === null) throw new TypeError("The data must not be null");
  return isBlob(data) ? data : bytesOf(data) ?? new TextEncoder().encode(String(data));
}

function commandOf(chunk: unknown): Command {
  const isCommand = typeof chunk === "object" && chunk !== null && !isBlob(chunk) && !bytesOf(chunk);
  return isCommand ? chunk as Command : { type: "write", data: chunk ?? null };
}

/** A buffer of consecutive bytes of the file, up to one part long. It is reused for the next part. */
class Run {
  at = 0;
  length = 0;
  #bytes = new Uint8Array(0);

  get bytes(): Uint8Array<ArrayBuffer> {
    return this.#bytes.subarray(0, this.length);
  }

  append(more: Uint8Array): void {
    const length = this.length + more.length;
    if (length > this.#bytes.length) {
      const larger = new Uint8Array(Math.min(DRAFT_PART_SIZE, Math.max(length, 2 * this.#bytes.length)));
      larger.set(this.bytes);
      this.#bytes = larger;
    }
    this.#bytes.set(more, this.length);
    this.length = length;
  }
}

/** Gathers writes, and sends them to the draft a part at a time. A small file takes one call. */
class DraftSink implements UnderlyingSink {
  /** The pending edits that precede the buffered run of bytes. */
  #edits: DraftEdit[] = [];
  #gatheredLength = 0;
  readonly #run = new Run();
  #position = 0;

  constructor(private readonly draft: Draft) {
    expectNextStep(this, NEXT_CHUNK_MS);
  }

  async write(chunk: unknown): Promise<void> {
    try {
      await keepPageFor(this.#apply(commandOf(chunk)));
      expectNextStep(this, NEXT_CHUNK_MS);
    } catch (error) {
      // A stream that has failed is never closed or aborted, and would keep its lock.
      await this.abort();
      throw error;
    }
  }

  async close(): Promise<void> {
    expectNextStep(this, 0);
    await this.#endRun();
    await keepPageFor(this.#send({ close: true }));
  }

  abort(): Promise<void> {
    expectNextStep(this, 0);
    return this.draft.discard();
  }

  async #apply({ type, data, position, size }: Command): Promise<void> {
    if (type === "seek") {
      this.#position = offsetOf(position, "position");
    } else if (type === "truncate") {
      const newSize = offsetOf(size, "size");
      this.#position = Math.min(this.#position, newSize);
      await this.#endRun();
      await this.#add({ size: newSize });
    } else if (type === "write") {
      const content = contentOf(data);
      this.#position = offsetOf(position ?? this.#position, "position");
      await this.#writeContent(content);
    } else {
      throw new TypeError('The type must be "write", "seek" or "truncate"');
    }
  }

  async #writeContent(content: Blob | Uint8Array): Promise<void> {
    const length = isBlob(content) ? content.size : content.length;
    const run = this.#run;
    if (this.#position !== run.at + run.length) await this.#endRun();
    // Even a write of nothing fills the file up to its position.
    if (length === 0 && run.length === 0) await this.#add({ at: this.#position, data: "" });
    for (let start = 0; start < length;) {
      const end = Math.min(length, start + DRAFT_PART_SIZE - run.length);
      if (run.length === 0) run.at = this.#position;
      run.append(isBlob(content) ? await bytesOfBlob(content.slice(start, end)) : content.subarray(start, end));
      this.#position += end - start;
      start = end;
      if (run.length === DRAFT_PART_SIZE) await this.#sendPart();
    }
  }

  async #sendPart(): Promise<void> {
    const run = this.#run;
    if (this.#edits.length > 0) await this.#send({ close: false });
    if (await this.draft.writePart?.(run.at, run.bytes)) run.length = 0;
    else await this.#endRun();
  }

  /** Turns the run into edits. */
  async #endRun(): Promise<void> {
    const { at, bytes } = this.#run;
    this.#run.length = 0;
    for (let start = 0; start < bytes.length; start += BATCH_SIZE) {
      await this.#add({ at: at + start, data: toBase64(bytes.subarray(start, start + BATCH_SIZE)) });
    }
  }

  async #add(edit: DraftEdit): Promise<void> {
    this.#edits.push(edit);
    this.#gatheredLength += EDIT_OVERHEAD + ("data" in edit ? edit.data.length : 0);
    if (this.#gatheredLength >= BATCH_SIZE) await this.#send({ close: false });
  }

  #send({ close }: { close: boolean }): Promise<void> {
    const edits = this.#edits;
    this.#edits = [];
    this.#gatheredLength = 0;
    return this.draft.edit(edits, { close });
  }
}

export class WritableFile extends WritableStream {
  readonly #mode: string;

  constructor(draft: Draft) {
    super(new DraftSink(draft));
    this.#mode = draft.mode;
  }

  get mode(): string {
    return this.#mode;
  }

  async write(chunk: unknown): Promise<void> {
    const writer = this.getWriter();
    const written = writer.write(chunk);
    writer.releaseLock();
    await written;
  }

  seek(position: number): Promise<void> {
    return this.write({ type: "seek", position });
  }

  truncate(size: number): Promise<void> {
    return this.write({ type: "truncate", size });
  }
}
