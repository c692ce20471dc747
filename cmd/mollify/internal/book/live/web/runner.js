// The page's end of the worker: it starts the program, passes it one request at a
// time, keeps its answers, and replaces it when it has ended or is stuck.
"use strict";
/* global mollifyWorker */
/* exported mollifyRunner */

/**
 * A request of nb.Serve.
 * @typedef {{cell: string, positions: number[], whole: boolean, numbers?: boolean}} Question
 */

/** Keeps the answers that were used last, up to a total size. */
class MollifyAnswers {
  /** In characters. A picture has about 50,000. */
  static LIMIT = 32_000_000;

  /** @type {Map<string, {answer: Output[], size: number}>} */
  #kept = new Map(); // from the least recently used to the most
  #size = 0;

  /** @param {Question} question */
  get(question) {
    const key = JSON.stringify(question);
    const entry = this.#kept.get(key);
    if (entry) {
      this.#kept.delete(key);
      this.#kept.set(key, entry);
    }
    return entry?.answer;
  }

  /**
   * @param {Question} question
   * @param {Output[]} answer
   */
  keep(question, answer) {
    const key = JSON.stringify(question);
    const size = JSON.stringify(answer).length;
    this.#forget(key);
    this.#kept.set(key, { answer, size });
    this.#size += size;
    for (const oldest of this.#kept.keys()) {
      if (this.#size <= MollifyAnswers.LIMIT) {
        break;
      }
      this.#forget(oldest);
    }
  }

  /** @param {string} key */
  #forget(key) {
    this.#size -= this.#kept.get(key)?.size ?? 0;
    this.#kept.delete(key);
  }
}

/** Runs the program that program.js defines. All the cells of a page share one. */
class MollifyRunner {
  answers = new MollifyAnswers();

  /** @type {Worker | null} */
  #worker = null;
  /** @type {{resolve: (report: WorkerReport) => void, reject: (error: Error) => void} | null} */
  #waiting = null; // for the worker's next report
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  #askedAt = 0;

  /** Resolves when the program runs and has answered all earlier questions. */
  ready() {
    return this.#inTurn(() => this.#start());
  }

  /**
   * Resolves with the program's answer, and rejects if the program ends first.
   * @param {Question} question
   */
  ask(question) {
    return this.#inTurn(async () => {
      await this.#start();
      const { answer = [] } = await this.#send(question);
      return answer;
    });
  }

  /**
   * Ends the program if it has been at one question for that many milliseconds.
   * The question is rejected with an AbortError.
   * @param {number} patience
   */
  abortAfter(patience) {
    if (this.#waiting && performance.now() - this.#askedAt >= patience) {
      this.#stop(new DOMException("the program took too long, and was stopped", "AbortError"));
    }
  }

  /**
   * Runs a job after all the earlier ones, however they end.
   * @template T
   * @param {() => Promise<T>} job
   */
  #inTurn(job) {
    const result = this.#queue.then(job);
    this.#queue = result.catch(() => {});
    return result;
  }

  /** Starts a worker, unless there is one. */
  async #start() {
    if (this.#worker) {
      return;
    }
    const program = /** @type {any} */ (globalThis).mollifyProgram;
    if (!program) {
      throw new Error("program.js is damaged");
    }
    // A page opened from disk may start a worker from a Blob, but not from a file.
    const script = new Blob([program.runtime, `\n(${mollifyWorker})();`], { type: "text/javascript" });
    const address = URL.createObjectURL(script);
    try {
      this.#worker = new Worker(address);
      this.#worker.onmessage = (message) => this.#receive(message.data);
      this.#worker.onerror = (event) => this.#stop(new Error(event.message || "the browser would not start a worker"));
      await this.#send(program);
    } finally {
      URL.revokeObjectURL(address);
    }
  }

  /**
   * @param {unknown} message
   * @returns {Promise<WorkerReport>}
   */
  #send(message) {
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
      this.#askedAt = performance.now();
      this.#worker?.postMessage(message);
    });
  }

  /** @param {WorkerReport} report */
  #receive(report) {
    if (report.failure) {
      this.#stop(new Error(report.failure));
      return;
    }
    this.#waiting?.resolve(report);
    this.#waiting = null;
  }

  /** @param {Error} reason */
  #stop(reason) {
    this.#worker?.terminate();
    this.#worker = null;
    this.#waiting?.reject(reason);
    this.#waiting = null;
  }
}

const mollifyRunner = new MollifyRunner();
