// What every page of the book needs beyond its theme.
"use strict";

// A page on disk may not fetch another, so its search lists pages without excerpts.
if (location.protocol === "file:") {
  // @ts-expect-error Sphinx declares this, in a script of its own.
  DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false; // eslint-disable-line no-undef
}

// Browsers do not break a formula, so one that is wider than its paragraph scrolls.
addEventListener("load", () => {
  for (const formula of document.querySelectorAll("p math")) {
    const paragraph = /** @type {HTMLElement} */ (formula.closest("p"));
    if (formula.getBoundingClientRect().width > paragraph.clientWidth) {
      const frame = document.createElement("span");
      frame.className = "long-formula";
      formula.replaceWith(frame);
      frame.append(formula);
    }
  }
});

// A click on a figure shows it large, to be scrolled on a narrow screen.
document.addEventListener("click", (event) => {
  const figure = event.target;
  if (!(figure instanceof HTMLImageElement) || !figure.matches(".cell_output img, .cover img")) {
    return;
  }
  const picture = new Image();
  picture.src = figure.src;
  picture.alt = figure.alt;
  const dialog = document.createElement("dialog");
  dialog.className = "enlarged";
  dialog.append(picture);
  dialog.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
});
