// What every page of the book needs beyond its theme.
/* global DOCUMENTATION_OPTIONS */
"use strict";

// A page on disk may not fetch another, so its search lists pages without excerpts.
if (location.protocol === "file:") {
  DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
}

// Browsers do not break a formula, so one that is wider than its paragraph scrolls.
addEventListener("load", () => {
  for (const formula of document.querySelectorAll("p math")) {
    if (formula.getBoundingClientRect().width > formula.closest("p").clientWidth) {
      const frame = document.createElement("span");
      frame.className = "long-formula";
      formula.replaceWith(frame);
      frame.append(formula);
    }
  }
});

// A click on a figure shows it large, to be scrolled on a narrow screen.
document.addEventListener("click", (event) => {
  if (!event.target.matches(".cell_output img, .cover img")) {
    return;
  }
  const picture = new Image();
  picture.src = event.target.src;
  picture.alt = event.target.alt;
  const dialog = document.createElement("dialog");
  dialog.className = "enlarged";
  dialog.append(picture);
  dialog.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
});
