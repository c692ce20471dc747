// The thread that runs the book's Go program. It stands in for the program's
// operating system: requests are its standard input, answers are cut from its
// standard output, and the notebooks' data files are its disk.
"use strict";
/* exported mollifyWorker */

/**
 * One piece of an answer: a record of nb.Serve, or printed text, of the kind "text".
 * @typedef {{kind: string, text?: string, png?: string, alt?: string, html?: string, numbers?: string}} Output
 */

/**
 * What the worker tells the page. It has exactly one of these.
 * @typedef {{ready?: true, answer?: Output[], failure?: string}} WorkerReport
 */

/**
 * The worker's script is Go's wasm_exec.js followed by the text of this function,
 * which can therefore use nothing else from this file or from the page. Its first
 * message is the program, and each later one is a request.
 */
function mollifyWorker() {
  /** @typedef {(error: Error | null, result?: unknown) => void} Callback */
  const STDIN = 0;
  const STDOUT = 1;
  const STDERR = 2;
  const RECORD_MARK = "\x1e";
  const { Go, fs } = /** @type {any} */ (globalThis);

  /** @param {WorkerReport} message */
  const report = (message) => postMessage(message);

  /** @param {string} base64 */
  function decode(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) {
      bytes[i] = text.charCodeAt(i);
    }
    return bytes;
  }

  // Standard output and standard error.

  /** @type {Output[]} */
  let answer = [];
  let unfinished = ""; // the start of a line of standard output
  let complaints = ""; // standard error during this answer
  const decoders = { [STDOUT]: new TextDecoder(), [STDERR]: new TextDecoder() };

  /** @param {string} text */
  function addText(text) {
    const last = answer.at(-1);
    if (last?.kind === "text") {
      last.text += text;
    } else if (text) {
      answer.push({ kind: "text", text });
    }
  }

  /**
   * Takes a line of standard output, which is text, a record, or one after the other.
   * @param {string} line
   */
  function addLine(line) {
    const mark = line.lastIndexOf(RECORD_MARK + '{"kind":');
    if (mark < 0) {
      addText(line + "\n");
      return;
    }
    addText(line.slice(0, mark));
    const record = JSON.parse(line.slice(mark + 1));
    if (record.kind !== "end") {
      answer.push(record);
      return;
    }
    report({ answer });
    answer = [];
    complaints = "";
  }

  /** @type {(fd: 1 | 2, bytes: Uint8Array) => number} */
  fs.writeSync = (fd, bytes) => {
    const text = decoders[fd].decode(bytes, { stream: true });
    if (fd === STDERR) {
      complaints += text;
      addText(text);
      return bytes.length;
    }
    const lines = (unfinished + text).split("\n");
    unfinished = lines.pop() ?? "";
    lines.forEach(addLine);
    return bytes.length;
  };

  // Standard input and the data files.

  /** @type {Map<string, Uint8Array>} */
  const files = new Map();
  /** @type {Map<number, {bytes: Uint8Array, position: number}>} */
  const opened = new Map([[STDIN, { bytes: new Uint8Array(), position: 0 }]]);
  let nextDescriptor = STDERR + 1;
  /** @type {(() => void) | null} */
  let blockedRead = null;

  /**
   * Returns an error that Go takes for the errno of that name.
   * @param {string} code
   */
  const errno = (code) => Object.assign(new Error(code), { code });

  /** @param {string} path */
  const lookUp = (path) => files.get(path.replace(/^(\.\/)+/, ""));

  /** @type {(bytes: Uint8Array | undefined, done: Callback) => void} */
  function describe(bytes, done) {
    if (!bytes) {
      done(errno("ENOENT"));
      return;
    }
    const readOnlyFile = 0o100444;
    const unused = ["dev", "ino", "nlink", "uid", "gid", "rdev", "blksize", "blocks", "atimeMs", "mtimeMs", "ctimeMs"];
    const zeros = Object.fromEntries(unused.map((name) => [name, 0]));
    done(null, { ...zeros, mode: readOnlyFile, size: bytes.length, isDirectory: () => false });
  }

  /** @type {(path: string, done: Callback) => void} */
  fs.stat = (path, done) => describe(lookUp(path), done);
  fs.lstat = fs.stat;

  /** @type {(fd: number, done: Callback) => void} */
  fs.fstat = (fd, done) => describe(opened.get(fd)?.bytes, done);

  /** @type {(path: string, flags: number, mode: number, done: Callback) => void} */
  fs.open = (path, flags, mode, done) => {
    const bytes = lookUp(path);
    if (flags !== 0) {
      done(errno("EROFS"));
    } else if (!bytes) {
      done(errno("ENOENT"));
    } else {
      const fd = nextDescriptor++;
      opened.set(fd, { bytes, position: 0 });
      done(null, fd);
    }
  };

  /** @type {(fd: number, done: Callback) => void} */
  fs.close = (fd, done) => {
    opened.delete(fd);
    done(null);
  };

  /** @type {(fd: number, into: Uint8Array, offset: number, length: number, at: number | null, done: Callback) => void} */
  fs.read = (fd, into, offset, length, at, done) => {
    const file = opened.get(fd);
    if (!file) {
      done(errno("EBADF"));
      return;
    }
    const start = at ?? file.position;
    const part = file.bytes.subarray(start, start + length);
    if (fd === STDIN && part.length === 0) {
      blockedRead = () => fs.read(fd, into, offset, length, at, done);
      return;
    }
    into.set(part, offset);
    if (at === null) {
      file.position += part.length;
    }
    done(null, part.length);
  };

  /**
   * Gives the program a request. The page sends none until the last is answered.
   * @param {MessageEvent} message
   */
  function feed({ data: request }) {
    const bytes = new TextEncoder().encode(JSON.stringify(request) + "\n");
    opened.set(STDIN, { bytes, position: 0 });
    const resume = blockedRead;
    blockedRead = null;
    resume?.();
  }

  /**
   * Unpacks the program and runs it until it exits.
   * @param {{wasm: string, files?: Record<string, string>}} program
   */
  async function run(program) {
    for (const [path, base64] of Object.entries(program.files ?? {})) {
      files.set(path, decode(base64));
    }
    const unzipped = new Blob([decode(program.wasm)]).stream().pipeThrough(new DecompressionStream("gzip"));
    const wasm = await new Response(unzipped).arrayBuffer();
    const go = new Go();
    go.exit = (/** @type {number} */ status) => {
      const cause = complaints.split("\n")[0];
      report({ failure: `the program ended with status ${status}` + (cause ? `: ${cause}` : "") });
    };
    const { instance } = await WebAssembly.instantiate(wasm, go.importObject);
    onmessage = feed;
    const running = go.run(instance);
    report({ ready: true });
    await running;
  }

  onmessage = ({ data: program }) => {
    run(program).catch((error) => report({ failure: `the program could not run: ${error.message}` }));
  };
}
