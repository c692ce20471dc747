// Gives each <div class="live"> of a page its sliders. The scripts that answer
// them lie beside this one, and are loaded when a control is first touched.
"use strict";
/* global MollifyView, mollifyRunner */

/**
 * @typedef {{label: string, lo: number, step: number, steps: number, position: number, plays: boolean}} Knob
 * @typedef {{cell: string, whole: boolean, knobs: Knob[] | null, still?: string}} CellData
 */

{
  const FRAME_MS = 100;
  /** A shorter wait is not announced. */
  const NOTICEABLE_MS = 500;
  /** After this long at one setting, a touch replaces the program. */
  const STUCK_MS = 20_000;

  const here = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  /** @type {Map<string, Promise<unknown>>} */
  const scripts = new Map();
  let sliderCount = 0;

  /**
   * Loads a script once. One that fails is tried again at the next call.
   * @param {string} name
   */
  function load(name) {
    if (!scripts.has(name)) {
      const script = document.createElement("script");
      script.src = new URL(name, here).href;
      const loading = new Promise((resolve, reject) => {
        script.onload = resolve;
        script.onerror = () => {
          scripts.delete(name);
          reject(new Error(`${name} could not be loaded`));
        };
      });
      scripts.set(name, loading);
      document.head.append(script);
    }
    return scripts.get(name);
  }

  /**
   * Returns a new element of the class live-NAME.
   * @template {keyof HTMLElementTagNameMap} Tag
   * @param {Tag} tag
   * @param {string} name
   * @param {...(Node | string)} children
   */
  function element(tag, name, ...children) {
    const made = document.createElement(tag);
    made.className = `live-${name}`;
    made.append(...children);
    return made;
  }

  /**
   * Returns a knob's value at a position, with enough digits to tell the steps apart.
   * @param {Knob} knob
   * @param {number} position
   */
  function valueText({ lo, step, steps }, position) {
    const value = lo + position * step;
    if (Math.abs(value) < 1e-9 * step) {
      return "0"; // and not the rounding error of -0.3 + 3 × 0.1
    }
    const largest = Math.max(Math.abs(lo), Math.abs(lo + steps * step));
    const digits = Math.ceil(Math.log10(largest / step)) + 3;
    return String(Number(value.toPrecision(Math.min(digits, 15))));
  }

  /** One knob's row: its label, its slider, its value, and perhaps a play button. */
  class Slider {
    input = element("input", "slider");
    button = element("button", "play");
    #value = element("span", "value");

    /** @param {Knob} knob */
    constructor(knob) {
      this.knob = knob;
      const id = `live-slider-${sliderCount++}`;
      Object.assign(this.input, { id, type: "range", min: 0, max: knob.steps, step: 1, autocomplete: "off" });
      this.input.addEventListener("input", () => this.#showValue());
      this.#value.setAttribute("aria-hidden", "true"); // the slider speaks it
      const label = element("label", "label", knob.label);
      label.htmlFor = id;
      this.row = element("div", "knob", label, ...(knob.plays ? [this.button] : []), this.input, this.#value);
      this.position = knob.position;
      this.showPlaying(false);
    }

    get position() {
      return this.input.valueAsNumber;
    }

    set position(position) {
      this.input.valueAsNumber = position;
      this.#showValue();
    }

    /** @param {boolean} playing */
    showPlaying(playing) {
      const action = playing ? "Pause" : "Play";
      this.button.textContent = action;
      this.button.setAttribute("aria-label", `${action} ${this.knob.label}`);
    }

    #showValue() {
      const text = valueText(this.knob, this.position);
      this.#value.textContent = text;
      this.input.setAttribute("aria-valuetext", text);
    }
  }

  /** A cell's controls, and the outputs that follow them. */
  class LiveCell {
    #data;
    #sliders;
    #stage;
    #status = element("span", "status", "Move a slider to redraw.");
    /** @type {MollifyView | null} */
    #view = null; // null until the scripts are loaded
    /** @type {Output[]} */
    #preamble = []; // what a parked cell showed before its Explore
    /** @type {Promise<boolean> | null} */
    #drawing = null;
    /** @type {{slider: Slider} | null} */
    #playing = null; // a new object for each press of Play

    /**
     * @param {HTMLElement} root
     * @param {CellData} data
     */
    constructor(root, data) {
      this.#data = data;
      this.#sliders = (data.knobs ?? []).map((knob) => new Slider(knob));
      this.#sliders.forEach((slider) => this.#listen(slider));
      const reset = element("button", "reset", "Reset");
      reset.addEventListener("click", () => this.#reset());
      this.#status.setAttribute("role", "status");
      const rows = this.#sliders.map((slider) => slider.row);
      const controls = element("div", "controls", ...rows, element("div", "footer", this.#status, reset));
      controls.setAttribute("role", "group");
      controls.setAttribute("aria-label", "Controls of the figure below");
      this.#stage = element("div", "stage", ...root.childNodes);
      root.append(controls, this.#stage);
    }

    /** @param {Slider} slider */
    #listen(slider) {
      const take = () => {
        if (this.#playing?.slider === slider) {
          this.#pause();
        }
        this.#touch();
      };
      slider.input.addEventListener("input", take);
      slider.input.addEventListener("pointerdown", (event) => {
        // A finger may only be scrolling past, which is no reason for a download.
        if (event.pointerType !== "touch") {
          take();
        }
      });
      slider.button.addEventListener("click", () => {
        const wasPlaying = this.#playing?.slider === slider;
        this.#pause();
        if (!wasPlaying) {
          this.#play(slider);
        }
      });
    }

    #reset() {
      this.#pause();
      for (const slider of this.#sliders) {
        slider.position = slider.knob.position;
      }
      if (this.#view || this.#drawing) {
        this.#touch();
      }
    }

    /**
     * Takes a slider to its end, or from its start if it is at the end. No frame
     * is skipped: a slow one holds the next back.
     * @param {Slider} slider
     */
    async #play(slider) {
      const run = { slider };
      this.#playing = run;
      slider.showPlaying(true);
      if (slider.position === slider.knob.steps) {
        slider.position = 0;
      }
      let frame = this.#touch();
      for (;;) {
        const interval = new Promise((resolve) => setTimeout(resolve, FRAME_MS));
        const [drawn] = await Promise.all([frame, interval]);
        if (this.#playing !== run) {
          return;
        }
        if (!drawn || slider.position === slider.knob.steps) {
          this.#pause();
          return;
        }
        slider.position++;
        frame = this.#redraw();
      }
    }

    #pause() {
      this.#playing?.slider.showPlaying(false);
      this.#playing = null;
    }

    /** Redraws for the reader, who does not have to wait for a program that is stuck. */
    #touch() {
      if (this.#view) {
        mollifyRunner.abortAfter(STUCK_MS);
      }
      return this.#redraw();
    }

    /** Brings the outputs up to the sliders, and resolves with whether it could. */
    #redraw() {
      if (!this.#drawing) {
        this.#drawing = this.#draw();
        return this.#drawing;
      }
      // A frame that is kept need not wait for one that is being computed.
      const kept = this.#view && mollifyRunner.answers.get(this.#question());
      if (kept) {
        this.#show(kept);
      }
      return this.#drawing;
    }

    /** @returns {Question} */
    #question() {
      const positions = this.#sliders.map((slider) => slider.position);
      return { cell: this.#data.cell, positions, whole: this.#data.whole };
    }

    /** @param {Question} question */
    #isCurrent(question) {
      return this.#sliders.every((slider, i) => slider.position === question.positions[i]);
    }

    /**
     * Draws until the outputs agree with the sliders. The settings that a slider
     * passes during one drawing are never computed.
     */
    async #draw() {
      this.#stage.setAttribute("aria-busy", "true");
      try {
        await this.#prepare();
        let question;
        do {
          question = this.#question();
          await this.#drawOnce(question);
        } while (!this.#isCurrent(question));
        this.#say("");
        return true;
      } catch (error) {
        this.#view?.restore();
        const reason = /** @type {Error} */ (error).message;
        this.#say(`This is the stored picture, because ${reason}. Move a slider to try again.`);
        return false;
      } finally {
        this.#drawing = null;
        this.#stage.setAttribute("aria-busy", "false");
      }
    }

    /** Loads and starts the program, the first time. */
    async #prepare() {
      if (this.#view) {
        return;
      }
      this.#say("Loading the program…");
      await Promise.all(["program.js", "worker.js", "runner.js", "view.js"].map(load));
      mollifyRunner.abortAfter(STUCK_MS); // another cell may have left it stuck
      this.#view = new MollifyView(this.#stage);
      await this.#announcing(mollifyRunner.ready());
    }

    /**
     * Shows one setting. It gives way to a later one that is already on show.
     * @param {Question} question
     */
    async #drawOnce(question) {
      const answer = mollifyRunner.answers.get(question) ?? (await this.#compute(question));
      const overtaken = !this.#isCurrent(question) && mollifyRunner.answers.get(this.#question());
      if (answer && !overtaken) {
        await this.#show(answer);
      }
    }

    /**
     * Asks the program, and keeps the answer. It resolves with null if the reader
     * gave the question up for another.
     * @param {Question} question
     */
    async #compute(question) {
      let answer;
      try {
        answer = await this.#announcing(mollifyRunner.ask(question));
      } catch (error) {
        if (/** @type {Error} */ (error).name === "AbortError" && !this.#isCurrent(question)) {
          return null;
        }
        throw error;
      }
      const start = answer.findIndex((output) => output.kind === "explore");
      if (start < 0) {
        this.#preamble = [];
        return answer; // the cell failed on its way to Explore
      }
      if (start > 0 && !question.whole) {
        this.#preamble = answer.splice(0, start);
      }
      mollifyRunner.answers.keep(question, answer);
      return answer;
    }

    /**
     * Waits for the program, and says so if that takes long.
     * @template T
     * @param {Promise<T>} work
     */
    async #announcing(work) {
      const timers = [
        setTimeout(() => this.#say("Computing…"), NOTICEABLE_MS),
        setTimeout(() => this.#say("Still computing. Move a slider to give this setting up."), STUCK_MS),
      ];
      try {
        return await work;
      } finally {
        timers.forEach(clearTimeout);
      }
    }

    /** @param {Output[]} answer */
    #show(answer) {
      return this.#view?.show([...this.#preamble, ...answer]);
    }

    /** @param {string} text */
    #say(text) {
      this.#status.textContent = text;
    }
  }

  /** Gives each cell its controls, or the reason why it has none. */
  const start = () => {
    for (const root of document.querySelectorAll("div.live[data-live]")) {
      /** @type {CellData} */
      const data = JSON.parse(root.getAttribute("data-live") ?? "");
      if (data.still) {
        root.prepend(element("p", "still", `The sliders of this cell do not work here: ${data.still}`));
      } else if (data.knobs?.length) {
        new LiveCell(/** @type {HTMLElement} */ (root), data);
      }
    }
  };

  if (document.readyState === "loading") {
    document.addEventListener("DOMContentLoaded", start);
  } else {
    start();
  }
}
