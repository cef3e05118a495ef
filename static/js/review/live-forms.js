// Sends the panel's forms without leaving the page, so that the drawing stays where it is.
// The server answers with the whole page, from which each element marked `data-live` is taken.

const outcome = document.getElementById("outcome");
let fading;
let queue = Promise.resolve();

function say(text, failed) {
  Object.assign(outcome, { textContent: text, className: `notice ${failed ? "error" : "success"}` });
  clearTimeout(fading);
  if (!failed) fading = setTimeout(() => (outcome.textContent = ""), 4000);
}

function takeOver(page) {
  for (const old of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(old.id);
    const focused = old.contains(document.activeElement) ? document.activeElement : null;
    for (const fold of old.querySelectorAll("details[id]")) page.getElementById(fold.id)?.toggleAttribute("open", fold.open);
    // A form that is being filled in stays itself, with its caret and its chosen files.
    for (const form of old.querySelectorAll("details[open] > form")) {
      const twin = [...fresh.querySelectorAll("details > form")].find((other) => other.getAttribute("action") === form.getAttribute("action"));
      twin?.parentElement.setAttribute("open", "");
      twin?.replaceWith(form);
    }
    const [top, near] = [old.scrollTop, focused?.closest("details[id]")?.id];
    old.replaceChildren(...fresh.childNodes);
    old.toggleAttribute("data-pending", fresh.hasAttribute("data-pending"));
    old.scrollTop = top;
    (focused?.isConnected ? focused : document.getElementById(near)?.querySelector("summary"))?.focus({ preventScroll: true });
  }
  document.dispatchEvent(new Event("keep:restore"));
  document.dispatchEvent(new Event("workspace:refreshed"));
}

async function load(url, options) {
  const response = await fetch(url, { ...options, headers: { "X-Requested-With": "fetch" } });
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

// One at a time, or an earlier answer could undo a later one.
const inTurn = (work) => (queue = queue.then(work, work));

export function refresh() {
  return inTurn(async () => {
    const page = await load(location.pathname).catch(() => null);
    if (page?.getElementById("workspace")) takeOver(page);
  });
}

// Resolves to whether the server took it. A refused form keeps all that was typed.
export function send(form, submitter) {
  const body = new FormData(form, submitter);
  return inTurn(async () => {
    const page = await load(form.action, { method: "POST", body }).catch(() => null);
    form.removeAttribute("aria-busy");
    form.querySelector(".sending")?.remove();
    const texts = (selector) => [...page.querySelectorAll(selector)].map((node) => node.textContent.trim()).join(" ");
    if (!page?.querySelector("#workspace") || !page.querySelector("main > .notice.success")) {
      const reason = page ? texts("main .errorlist, main p.notice.error") || texts("main h1, main h1 ~ p, main h1 ~ ul") : "The server did not answer.";
      say(page?.querySelector("[name=password]") ? "You have been signed out. Reload this page: your text is kept." : reason, true);
      return false;
    }
    form.reset();
    form.closest("details.reveal")?.removeAttribute("open");
    say(texts("main > .notice.success"), false);
    takeOver(page);
    return true;
  });
}
