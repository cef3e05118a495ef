// Two revisions of a drawing on one stage, and the places where they differ.

import { Stage, make, placed } from "./stage.js";

const POLL_MS = 1500;
const overlay = document.getElementById("overlay");

async function reloadWhenDrawn() {
  const text = await fetch(location.href, { headers: { "X-Requested-With": "fetch" } }).then((answer) => answer.text(), () => null);
  const waits = text === null || new DOMParser().parseFromString(text, "text/html").querySelector("#overlay[data-pending]");
  if (waits) setTimeout(reloadWhenDrawn, POLL_MS);
  else location.reload();
}

function start({ layers, differences }) {
  const stage = new Stage(document.getElementById("stage"));
  const marks = differences.map((box) => placed(make("div", { className: "difference" }), box));
  let index = -1;
  stage.show(...layers);
  stage.marks.append(...marks);

  function step(by) {
    if (!marks.length) return;
    index = (Math.max(index + by, -1) + marks.length) % marks.length;
    marks.forEach((mark, own) => mark.classList.toggle("chosen", own === index));
    document.querySelector("#finds > span").textContent = `Difference ${index + 1} of ${marks.length}`;
    stage.frame(differences[index]);
  }

  function show(side) {
    overlay.dataset.show = side;
    for (const button of overlay.querySelectorAll("[data-show]")) button.setAttribute("aria-pressed", button.dataset.show === side);
  }

  const actions = {
    "zoom-in": () => stage.zoom(1.5),
    "zoom-out": () => stage.zoom(1 / 1.5),
    fit: () => stage.fit(),
    next: () => step(1),
    previous: () => step(-1),
  };
  const keys = { n: "next", N: "previous", "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "fit" };
  overlay.addEventListener("click", ({ target }) => {
    const { show: side, do: action } = target.closest("button")?.dataset ?? {};
    if (side) show(side);
    actions[action]?.();
  });
  document.addEventListener("keydown", (event) => {
    if (!(event.target.matches("select") || event.ctrlKey || event.metaKey || event.altKey)) actions[keys[event.key]]?.();
  });
}

const drawn = document.getElementById("drawn");
if (drawn) start(JSON.parse(drawn.textContent));
else if (overlay.hasAttribute("data-pending")) setTimeout(reloadWhenDrawn, POLL_MS);
