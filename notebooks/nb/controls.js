// Works a cell's controls in JupyterLab. It sends GoNB's messages over a WebSocket of
// its own, since the one behind GoNB's widgets has a fixed ws:// address at the
// server's root, and closes unless the kernel is heard within half a second.
"use strict";

(() => {
  const root = /** @type {HTMLElement} */ (document.currentScript?.parentElement);
  const { kernel, address, view } = root.dataset;
  const controls = /** @type {HTMLFieldSetElement} */ (root.querySelector("fieldset"));
  const status = /** @type {HTMLElement} */ (root.querySelector("[role=status]"));
  const advice = /** @type {HTMLElement} */ (root.querySelector("p"));
  const sliders = [...root.querySelectorAll("input")];
  const frameMilliseconds = 100;

  /** @type {string | null} */
  let comm = null; // the channel that the kernel listens to
  let serial = 0;
  let done = false;
  let drawn = true; // whether the kernel has drawn since the last report
  /** @type {{button: Element, slider: HTMLInputElement, timer: number} | null} */
  let player = null; // of the knob that is playing

  /** @param {string} reason */
  function fail(reason) {
    pause();
    controls.disabled = true;
    status.textContent = "No sliders: " + reason + ".";
    advice.hidden = false;
  }

  // JupyterLab and Notebook 7 describe their server in an element, older pages on the body.
  const settings = document.getElementById("jupyter-config-data");
  const server = settings ? JSON.parse(settings.textContent) : document.body.dataset;
  if (server.baseUrl === undefined) {
    fail("they need JupyterLab, and this page is not served by Jupyter");
    return;
  }
  const session = address + "-" + Date.now();
  const base = (server.wsUrl || server.baseUrl).replace(/\/?$/, "/");
  const url = new URL(base + "api/kernels/" + kernel + "/channels?session_id=" + session, location.href);
  const socket = new WebSocket(url.href.replace(/^http/, "ws"));

  /**
   * Posts one Jupyter message. Serials go by the clock, to rise across a reload.
   * @param {string} type
   * @param {object} content
   */
  function send(type, content) {
    serial = Math.max(serial + 1, Date.now());
    const header = { msg_id: session + "-" + serial, msg_type: type, session, username: "", version: "5.3" };
    socket.send(JSON.stringify({ channel: "shell", header, parent_header: {}, metadata: {}, content }));
  }

  function report() {
    const positions = sliders.map((slider) => slider.valueAsNumber);
    const value = JSON.stringify({ serial, positions, done });
    drawn = false;
    send("comm_msg", { comm_id: comm, data: { address, value } });
  }

  function pause() {
    if (!player) return;
    clearInterval(player.timer);
    player.button.textContent = "Play";
    player = null;
  }

  // advance moves the playing slider on, unless that would skip a frame.
  function advance() {
    if (!drawn || !player) return;
    const { slider } = player;
    slider.value = slider.value === slider.max ? "0" : String(slider.valueAsNumber + 1);
    report();
    if (slider.value === slider.max) pause();
  }

  /** @param {Element} button */
  function toggle(button) {
    const wasPlaying = player?.button === button;
    pause();
    if (wasPlaying) return;
    const slider = /** @type {HTMLInputElement} */ (button.parentElement?.querySelector("input"));
    player = { button, slider, timer: setInterval(advance, frameMilliseconds) };
    button.textContent = "Pause";
  }

  // The kernel keeps one channel. Sharing its name leaves GoNB's own widgets working.
  socket.onopen = () => {
    const name = Reflect.get(globalThis, "gonb_comm")?._comm_id ?? session;
    send("comm_open", { comm_id: name, target_name: "gonb_comm", kernel_id: kernel, data: {} });
  };
  socket.onclose = () => fail("this page has no connection to the kernel; run the cell again");
  socket.onmessage = (event) => {
    if (typeof event.data !== "string") return;
    const { content, parent_header: parent } = JSON.parse(event.data);
    if (content.data?.address === "#comm_open_ack") {
      comm = content.comm_id; // whoever opened it, it has replaced the last
      report();
    } else if (comm && content.transient?.display_id === view) {
      drawn = true;
      if (controls.disabled) status.textContent = "Press Done to run other cells.";
      controls.disabled = false;
    } else if (content.execution_state === "idle" && parent.msg_type === "execute_request") {
      socket.onclose = () => fail("the cell has ended; run it again");
      socket.close();
    }
  };

  // JupyterLab would take the arrow keys and Enter for its own shortcuts.
  for (const control of controls.elements) {
    control.setAttribute("data-lm-suppress-shortcuts", "true");
  }
  for (const slider of sliders) {
    slider.oninput = () => {
      if (player?.slider === slider) pause();
      report();
    };
  }
  for (const button of root.querySelectorAll("[name=play]")) {
    button.addEventListener("click", () => toggle(button));
  }
  root.querySelector("[name=done]")?.addEventListener("click", () => {
    pause();
    done = true;
    report();
  });
})();
