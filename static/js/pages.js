// Small conveniences. Every page also works without them.

const BYTES_IN_MB = 1024 * 1024;

// A link to something folded away, such as a check, unfolds it.
function revealTarget() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!target) return;
  for (let fold = target.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
  target.scrollIntoView();
  if (target.matches("details")) target.querySelector("summary").focus({ preventScroll: true });
  if (target.matches("input, select")) target.focus({ preventScroll: true });
}
addEventListener("hashchange", revealTarget);
addEventListener("DOMContentLoaded", revealTarget);

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post") return;
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (form.hasAttribute("aria-busy") || (question && !confirm(question))) {
    event.preventDefault();
    return;
  }
  // A double click must not make two revisions or two comments. The pause ends, as a download leaves the page open.
  const bytes = [...new FormData(form).values()].reduce((sum, value) => sum + (value.size ?? 0), 0);
  form.setAttribute("aria-busy", "true");
  setTimeout(() => form.removeAttribute("aria-busy"), 2000 + bytes / 1000);
  if (bytes > 5 * BYTES_IN_MB && !form.querySelector(".sending")) {
    const text = `Sending ${Math.round(bytes / BYTES_IN_MB)} MB. Keep this page open.`;
    form.append(Object.assign(document.createElement("p"), { className: "sending muted", role: "status", textContent: text }));
  }
});

document.addEventListener("change", (event) => {
  const field = event.target;
  if (field.dataset.largest) {
    const file = [...field.files].find((chosen) => chosen.size > field.dataset.largest);
    field.setCustomValidity(file ? `${file.name} is larger than ${field.dataset.largest / BYTES_IN_MB} MB.` : "");
    if (file) field.reportValidity();
  }
  if (field.matches("[data-submit-on-change]")) field.form.requestSubmit();
});

// Once the session has ended, a fragment's address answers with the sign-in page, which belongs in no fragment.
document.addEventListener("htmx:beforeSwap", (event) => {
  if (new URL(event.detail.xhr.responseURL).pathname.endsWith("/accounts/login/")) {
    event.preventDefault();
    location.reload();
  }
});

// "Comment on this" fills in the form beside the checks, where the page has one.
document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(event.target)) menu.open = false;
  }
  const link = event.target.closest("a[data-anchor]");
  const form = document.getElementById("comment-form");
  if (!link || !form) return;
  event.preventDefault();
  form.closest("details")?.setAttribute("open", "");
  form.elements.anchor.value = link.dataset.anchor;
  form.elements.text.focus();
});

document.addEventListener("keydown", (event) => {
  const menu = document.querySelector("details.menu[open]");
  if (event.key !== "Escape" || !menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

// A comment that was begun on the drawing keeps its pin on other pages too, and says so.
function showPin() {
  const form = document.getElementById("comment-form");
  if (form) form.querySelector(".pinned").hidden = !form.elements.document.value;
}
addEventListener("DOMContentLoaded", showPin);
document.addEventListener("click", (event) => {
  const form = event.target.closest(".pinned button")?.form;
  if (!form) return;
  for (const name of ["document", "page", "x", "y"]) form.elements[name].value = "";
  form.elements.text.dispatchEvent(new Event("input", { bubbles: true }));
  showPin();
});
