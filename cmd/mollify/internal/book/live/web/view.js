// Shows a cell's answers in the place of its stored outputs.
"use strict";
/* exported MollifyView */

/** The outputs of one cell: either the stored ones, or those of an answer. */
class MollifyView {
  #stage;
  #stored;
  #width = 0;
  #turn = 0; // counts what was asked to be shown, so that only the last is

  /** @param {HTMLElement} stage holds the stored outputs */
  constructor(stage) {
    this.#stage = stage;
    this.#stored = [...stage.childNodes];
    // The height that is held was right for one width only.
    new ResizeObserver(() => {
      if (stage.clientWidth !== this.#width) {
        stage.style.minHeight = "";
      }
    }).observe(stage);
  }

  /** Brings the stored outputs back. */
  restore() {
    this.#turn++;
    this.#replace(this.#stored);
  }

  /**
   * Shows the outputs once their pictures are decoded, so that nothing flickers.
   * @param {Output[]} outputs
   */
  async show(outputs) {
    const turn = ++this.#turn;
    const elements = await Promise.all(outputs.map(MollifyView.#render));
    if (turn === this.#turn) {
      this.#replace(elements.filter((element) => element !== null));
    }
  }

  /**
   * Swaps the contents. The stage never shrinks, so the text below stays put when
   * a line of error takes a picture's place.
   * @param {Node[]} nodes
   */
  #replace(nodes) {
    this.#width = this.#stage.clientWidth;
    this.#stage.style.minHeight = `${this.#stage.getBoundingClientRect().height}px`;
    this.#stage.replaceChildren(...nodes);
  }

  /**
   * Returns the element for an output, or null for one that shows nothing.
   * @param {Output} output
   */
  static async #render({ kind, text = "", png = "", alt = "", html = "" }) {
    switch (kind) {
      case "picture":
        return MollifyView.#picture(png, alt);
      case "table":
        return MollifyView.#table(html);
      case "text":
      case "error":
        return MollifyView.#text(text, kind);
      default:
        return null;
    }
  }

  /**
   * Puts an element in a div. The classes are those of stored outputs, so that live ones look the same.
   * @param {string} className
   * @param {Element} child
   */
  static #wrap(className, child) {
    const div = document.createElement("div");
    div.className = className;
    div.append(child);
    return div;
  }

  /**
   * @param {string} text
   * @param {string} kind
   */
  static #text(text, kind) {
    const block = document.createElement("pre");
    block.className = `live-${kind}`;
    block.textContent = text;
    return MollifyView.#wrap("output stream highlight-myst-ansi", MollifyView.#wrap("highlight", block));
  }

  /**
   * @param {string} png in base64
   * @param {string} alt
   */
  static async #picture(png, alt) {
    const image = new Image();
    image.alt = alt;
    image.src = `data:image/png;base64,${png}`;
    await image.decode();
    return MollifyView.#wrap("output text_html", image);
  }

  /**
   * Copies a table's text and alignment, and none of its markup.
   * @param {string} html
   */
  static #table(html) {
    const table = document.createElement("table");
    table.className = "table";
    const source = new DOMParser().parseFromString(html, "text/html");
    for (const [index, sourceRow] of [...source.querySelectorAll("tr")].entries()) {
      const isHeader = index === 0;
      const section = isHeader ? table.createTHead() : (table.tBodies[0] ?? table.createTBody());
      const row = section.insertRow();
      for (const sourceCell of sourceRow.cells) {
        const cell = document.createElement(isHeader ? "th" : "td");
        cell.className = sourceCell.className;
        cell.textContent = sourceCell.textContent;
        row.append(cell);
      }
    }
    return MollifyView.#wrap("wide", table);
  }
}
