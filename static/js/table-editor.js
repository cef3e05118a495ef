// Shows a table's text as a grid of cells. The text is what is sent; a table in other columns stays text.

(() => {
  const MOST_ROWS = 250;
  const LEAST_ROWS = 3;
  const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g;

  function parse(text) {
    const rows = [[]];
    for (const [, inQuotes, bare, end] of text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").matchAll(CELL)) {
      rows.at(-1).push(inQuotes?.replaceAll('""', '"') ?? bare);
      if (!end) break;
      if (end === "\n") rows.push([]);
    }
    return rows;
  }

  const quoted = (cell) => (/["\t]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const isNumber = (cell) => /^\s*[-+−]?[\d.,][\d.,\s]*(e[-+]?\d+)?\s*$/i.test(cell);

  // Headings say what the columns are, so such a table must not be poured into ours.
  function isWholeTable(rows) {
    if (rows.every((row) => row.length === 1)) {
      return rows.length > 1 && rows.some(([line]) => line.split(/[\s;|]+|,(?=.*,)/).filter(isNumber).length > 1);
    }
    const isHeading = (row) => row.filter(Boolean).length > 1 && !row.some(isNumber);
    return rows.some(isHeading) && rows.some((row) => row.some(isNumber));
  }

  function element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  class TableEditor {
    constructor(text) {
      this.text = text;
      this.all = JSON.parse(text.dataset.columns);
      this.grid = element("div", { className: "table-wrap table-editor" });
      this.toggle = element("button", { type: "button", className: "link small" });
      const clear = element("button", { type: "button", className: "link small" }, "Empty the table");
      const lists = this.all.filter((column) => column.choices.length).map((column) =>
        element("datalist", { id: `${text.id}:${column.key}` }, ...column.choices.map((value) => new Option(value))),
      );
      text.after(this.grid, element("p", { className: "actions" }, this.toggle, clear), ...lists);

      this.toggle.addEventListener("click", () => this.show(this.grid.hidden));
      clear.addEventListener("click", () => {
        if (!text.value || confirm(`Empty the table ${text.ariaLabel}?`)) this.replace("");
      });
      text.addEventListener("input", () => text.hidden || (this.toggle.hidden = !this.read()));
      text.addEventListener("replaced", () => this.show());
      this.grid.addEventListener("input", () => this.write());
      this.grid.addEventListener("paste", (event) => this.paste(event));
      this.grid.addEventListener("keydown", (event) => this.move(event));
    }

    // The rows by key, or null where a grid could not show all of the text.
    read() {
      if (!this.text.value.trim()) return [];
      const [keys, ...rows] = parse(this.text.value);
      const known = new Set(keys.filter((key) => this.all.some((column) => column.key === key)));
      const fits = (row) => row.length <= keys.length && !row.some((cell) => cell.includes("\n"));
      if (known.size < keys.length || rows.length > MOST_ROWS || !rows.every(fits)) return null;
      return rows.map((row) => Object.fromEntries(row.map((cell, index) => [keys[index], cell])));
    }

    show(asGrid = true) {
      const rows = this.read();
      this.text.hidden = asGrid && rows !== null;
      this.grid.hidden = !this.text.hidden;
      this.toggle.hidden = rows === null;
      this.toggle.textContent = this.grid.hidden ? "Edit as a grid" : "Edit as text";
      if (this.grid.hidden) return;
      this.columns = this.all.filter(({ spare, key }) => !spare || rows.some((row) => row[key]));
      const headings = this.columns.map(({ title, unit, help }) =>
        element("th", { scope: "col", title: help }, unit ? `${title} (${unit})` : title),
      );
      const head = element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "Row"), ...headings));
      this.body = element("tbody");
      this.grid.replaceChildren(element("table", {}, head, this.body));
      for (const row of rows) this.addRow(row);
      do this.addRow();
      while (this.body.rows.length < LEAST_ROWS);
    }

    addRow(values = {}) {
      const number = this.body.rows.length + 1;
      const cells = this.columns.map(({ key, title, text, choices }) => {
        const input = element("input", { value: values[key] ?? "", className: text ? "words" : "" });
        input.ariaLabel = `${title}, row ${number}`;
        if (choices.length) input.setAttribute("list", `${this.text.id}:${key}`);
        return element("td", {}, input);
      });
      this.body.append(element("tr", {}, element("th", { scope: "row" }, number), ...cells));
    }

    inputAt(row, column) {
      return this.body.rows[row]?.cells[column + 1]?.firstChild;
    }

    placeOf(input) {
      return [input.closest("tr").sectionRowIndex, input.closest("td").cellIndex - 1];
    }

    write() {
      const rows = [...this.body.rows].map((row) => [...row.querySelectorAll("input")].map((input) => input.value));
      if (rows.at(-1).some(Boolean)) this.addRow();
      while (rows.length && !rows.at(-1).some(Boolean)) rows.pop();
      const lines = [this.columns.map((column) => column.key), ...rows].map((row) => row.map(quoted).join("\t"));
      this.text.value = rows.length ? lines.join("\n") : "";
    }

    replace(text) {
      this.text.value = text;
      this.show();
      this.text.dispatchEvent(new Event("input", { bubbles: true }));
    }

    paste(event) {
      const pasted = event.clipboardData.getData("text/plain");
      const rows = parse(pasted);
      if (rows.length === 1 && rows[0].length === 1) return;
      event.preventDefault();
      const [top, left] = this.placeOf(event.target);
      // Cells beyond the last column would be cut off unseen.
      if (isWholeTable(rows) || rows.length > MOST_ROWS || rows.some((row) => left + row.length > this.columns.length)) {
        this.replace(pasted);
        (this.grid.hidden ? this.text : this.inputAt(0, 0)).focus();
        return;
      }
      while (this.body.rows.length < top + rows.length) this.addRow();
      rows.forEach((row, down) => row.forEach((cell, across) => (this.inputAt(top + down, left + across).value = cell)));
      event.target.dispatchEvent(new Event("input", { bubbles: true }));
    }

    move(event) {
      const step = event.key === "Enter" ? 1 : !event.target.list && { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      const [row, column] = this.placeOf(event.target);
      this.inputAt(row + step, column)?.focus();
    }
  }

  const editors = [...document.querySelectorAll("textarea[data-columns]")].map((text) => new TableEditor(text));
  // By then the browser has put back what was typed before the page was left.
  addEventListener("pageshow", () => editors.forEach((editor) => editor.show()));
})();
