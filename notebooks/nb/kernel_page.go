//go:build !book

package nb

import (
	"fmt"
	"html"
	"strings"
)

const connecting = "Connecting the sliders…"

// controlsHTML returns the sliders and buttons, disabled until the cell has
// answered their script. They report to address, and view is the picture's display.
func controlsHTML(address, view string, knobs []*Knob) string {
	const row = "display:flex;flex-wrap:wrap;align-items:center"
	var page strings.Builder
	fmt.Fprintf(&page, `<div data-kernel="%s" data-address="%s" data-view="%s">`,
		html.EscapeString(kernelID()), address, view)
	fmt.Fprintf(&page, `<fieldset disabled style="%s;gap:.5em 2em;border:0;margin:0;padding:0">`, row)
	for _, k := range knobs {
		fmt.Fprintf(&page, `<span style="%s;gap:.5em"><label style="%[1]s;gap:.5em"><span>%s</span><input type="range" min="0" max="%d" value="%d"></label>`,
			row, escape(k.label), k.steps, k.position)
		if k.plays {
			page.WriteString(`<button name="play" style="min-width:4.5em">Play</button>`)
		}
		page.WriteString("</span>")
	}
	page.WriteString(`<button name="done">Done</button>`)
	fmt.Fprintf(&page, `<span role="status">%s</span></fieldset><p hidden>%s</p>`, connecting, bookAdvice)
	return page.String() + "<script>" + controlsScript + "</script></div>"
}

// controlsScript works the controls. It sends GoNB's messages over a WebSocket of
// its own, since the one behind GoNB's widgets has a fixed ws:// address at the
// server's root, and closes unless the kernel is heard within half a second.
const controlsScript = `(() => {
  const root = document.currentScript.parentElement;
  const { kernel, address, view } = root.dataset;
  const controls = root.querySelector("fieldset");
  const status = root.querySelector("[role=status]");
  const sliders = [...root.querySelectorAll("input")];
  const frameMilliseconds = 100;

  let comm = null; // the channel that the kernel listens to
  let serial = 0;
  let done = false;
  let drawn = true; // whether the kernel has drawn since the last report
  let player = null; // the button, slider and timer of the knob that is playing

  function fail(reason) {
    pause();
    controls.disabled = true;
    status.textContent = "No sliders: " + reason + ".";
    root.querySelector("p").hidden = false;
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

  // send posts one Jupyter message. Serials go by the clock, to rise across a reload.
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
    if (!drawn) return;
    const { slider } = player;
    slider.value = slider.value === slider.max ? 0 : slider.valueAsNumber + 1;
    report();
    if (slider.value === slider.max) pause();
  }

  function toggle(button) {
    const wasPlaying = player?.button === button;
    pause();
    if (wasPlaying) return;
    const slider = button.parentElement.querySelector("input");
    player = { button, slider, timer: setInterval(advance, frameMilliseconds) };
    button.textContent = "Pause";
  }

  // The kernel keeps one channel. Sharing its name leaves GoNB's own widgets working.
  socket.onopen = () => {
    const name = globalThis.gonb_comm?._comm_id ?? session;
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
    button.onclick = () => toggle(button);
  }
  root.querySelector("[name=done]").onclick = () => {
    pause();
    done = true;
    report();
  };
})();`
