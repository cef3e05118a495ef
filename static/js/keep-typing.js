// Nothing typed is lost: not on a reload, and not when something else on the page is done.
//
// `data-keep` on a field keeps that field. On a form it keeps all its fields but files, passwords and hidden ones.
// A form is known by its address, or by the value of its `data-keep`. What is kept stays in this tab, for this user,
// until the form is reset, or is sent and answered by a notice of success.
// A script that sets a field sends it an "input" event. One that adds forms sends the document "keep:restore".
// A restored form gets "keep:restored".
{
  const PREFIX = `typed:${document.currentScript.dataset.user}:`;
  const SENT = `${PREFIX}sent`;

  // Storage may be full or forbidden, and the page must work all the same.
  const stored = (act) => {
    try {
      return act(sessionStorage);
    } catch {
      return null;
    }
  };
  const keyOf = (form) => PREFIX + (form.dataset.keep || new URL(form.getAttribute("action") ?? "", location).pathname);
  const isTick = (field) => field.type === "checkbox" || field.type === "radio";

  function keptFields(form) {
    const whole = form.hasAttribute("data-keep");
    const seen = {};
    return [...form.querySelectorAll("input[name], select[name], textarea[name]")]
      .filter((field) => field.hasAttribute("data-keep") || (whole && !["hidden", "file", "password"].includes(field.type)))
      .map((field) => [`${field.name}#${(seen[field.name] = (seen[field.name] ?? 0) + 1)}`, field]);
  }

  function keep({ target: { form } }) {
    const fields = form ? keptFields(form) : [];
    if (!fields.length) return;
    const values = fields.map(([name, field]) => [name, isTick(field) ? field.checked : field.value]);
    stored((storage) => storage.setItem(keyOf(form), JSON.stringify(Object.fromEntries(values))));
  }

  function restore(form) {
    const values = stored((storage) => JSON.parse(storage.getItem(keyOf(form))));
    if (!values) return;
    let typed = false;
    for (const [name, field] of keptFields(form)) {
      const value = values[name];
      if (value === undefined) continue;
      if (isTick(field)) field.checked = value;
      else if (!field.options) field.value = value;
      else if ([...field.options].some((option) => option.value === value)) field.value = value;
      typed ||= !isTick(field) && !field.options && value !== field.defaultValue;
    }
    if (typed) form.closest("details")?.setAttribute("open", "");
    form.dispatchEvent(new CustomEvent("keep:restored", { bubbles: true }));
  }

  const known = new WeakSet();
  function restoreNew() {
    for (const form of document.forms) {
      if (!known.has(form)) restore(form);
      known.add(form);
    }
  }

  document.addEventListener("input", keep);
  document.addEventListener("reset", ({ target }) => stored((storage) => storage.removeItem(keyOf(target))));
  addEventListener("submit", ({ target, defaultPrevented }) => {
    if (!defaultPrevented) stored((storage) => storage.setItem(SENT, keyOf(target)));
  });
  for (const name of ["keep:restore", "htmx:afterSettle"]) document.addEventListener(name, restoreNew);

  stored((storage) => {
    if (document.querySelector("main > .notice.success")) storage.removeItem(storage.getItem(SENT));
    storage.removeItem(SENT);
    for (const key of Object.keys(storage)) {
      if (key.startsWith("typed:") && !key.startsWith(PREFIX)) storage.removeItem(key);
    }
  });
  restoreNew();
}
