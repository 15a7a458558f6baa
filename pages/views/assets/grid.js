// The table editor. It draws what the server holds, and sends each action until the server has done it.
// One text box moves from cell to cell, so 25,000 cells stay light, and copy and paste need no permission.

const HEADER = -1; // the row of the machines' names; column 0 holds the jobs' names
const RESEND_MS = 3000;
const BATCH_CELLS = 3000; // a larger table gets its rows as they come near, or it takes seconds to lay out
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const MOVES = { ArrowUp: "move_up", ArrowDown: "move_down", ArrowLeft: "move_left", ArrowRight: "move_right" };
const KEYS = { insert_row: "Ins", fill_down: "Ctrl+D", move_up: "Alt+↑", move_down: "Alt+↓" };

export default function ({ parentElement, data, setTriggerValue }) {
  const grid = (parentElement.grid ??= new Grid(parentElement));
  grid.post = (message) => setTriggerValue("actions", message);
  grid.show(data);
}

class Grid {
  id = Math.random().toString(36).slice(2);
  count = 0;
  waiting = []; // actions that the server has not confirmed
  at = null; // the cell with the box
  anchor = null; // the far corner of the selection
  typing = false; // or true, or "within" once the arrow keys move inside the text
  changed = false; // the box holds text of the user's; any other follows the cell under it

  constructor(parent) {
    this.root = parent.appendChild(element("div", "pf-grid"));
    this.table = this.root.appendChild(element("table"));
    this.box = Object.assign(element("input"), { autocomplete: "off", spellcheck: false, enterKeyHint: "next" });
    const on = (target, kind, handle) => target.addEventListener(kind, handle.bind(this));
    on(this.root, "focus", () => this.root.matches(":focus-visible") && this.move(this.at ?? [0, 0]));
    on(this.root, "scroll", this.scrolled);
    on(window, "beforeprint", () => this.root.isConnected && this.reach(Infinity));
    on(this.table, "mousedown", this.press);
    on(this.table, "mouseover", this.drag);
    on(this.table, "click", this.remove);
    on(this.table, "dblclick", ({ target }) => this.typing || target.matches("button") || this.open());
    on(this.table, "contextmenu", this.menu);
    on(this.box, "keydown", this.key);
    on(this.box, "input", () => ((this.typing ||= true), (this.changed = true)));
    on(this.box, "blur", this.leave);
    on(this.box, "paste", this.paste);
    on(this.box, "copy", this.copy);
    on(this.box, "cut", this.cut);
    this.root.tabIndex = 0;
  }

  show(data) {
    const [grid, done] = data.done;
    this.data = data;
    this.waiting = this.waiting.filter((action) => grid !== this.id || action.number > done);
    this.lines = [data.header, ...data.rows].map((line) => [...line]);
    for (const { kind, row, column, text } of this.waiting)
      if (kind === "type" && this.lines[row + 1]) this.lines[row + 1][column] = text;
    this.draw();
    this.root.toggleAttribute("data-unsent", this.waiting.length > 0);
  }

  draw() {
    const { lines, data } = this;
    const shape = JSON.stringify([lines.length, lines[0].length, data.machines, data.words]);
    const focused = document.activeElement === this.box;
    const grew = lines.length === this.length + 1;
    this.length = lines.length;
    this.longest = lines.slice(1).reduce((most, line) => Math.max(most, ...this.times(line).filter(isFinite)), 0);
    if (shape !== this.shape) {
      this.moving = true;
      const drawn = this.table.rows.length;
      this.table.replaceChildren();
      this.reach(grew ? Infinity : Math.max(drawn, this.batch()));
      this.table.ariaLabel = data.words.table;
      this.shape = shape;
      this.moving = false;
      if (grew && !focused) this.root.scrollTop = this.root.scrollHeight;
    }
    for (let row = HEADER; row < this.table.rows.length - 1; row++)
      lines[row + 1].forEach((text, column) => this.write([row, column], text));
    for (const cell of this.table.querySelectorAll(".bad")) cell.classList.remove("bad"), (cell.title = "");
    for (const [row, column, why] of data.faults) {
      this.cell([row, column]).classList.add("bad");
      this.cell([row, column]).title = why;
    }
    if (focused) this.place(this.at, this.anchor, this.changed);
  }

  batch() { return Math.max(Math.ceil(BATCH_CELLS / this.lines[0].length), 25); }

  scrolled() {
    const { scrollTop, scrollHeight, clientHeight } = this.root;
    if (scrollTop + 1.5 * clientHeight > scrollHeight) this.reach(this.table.rows.length + this.batch());
  }

  // Draws the rows up to this one.
  reach(row) {
    for (let k = this.table.rows.length; k < Math.min(row + 2, this.lines.length); k++)
      this.table.append(this.newRow(this.lines[k], k - 1));
  }

  newRow(line, row) {
    const tr = element("tr");
    tr.append(element("td", "number", row === HEADER ? "" : row + 1));
    line.forEach((text, column) => {
      const cell = tr.appendChild(element(row === HEADER ? "th" : "td", column > this.data.machines ? "extra" : ""));
      if (row === HEADER && column && !this.data.framed) cell.append(this.cross("remove_column"));
      cell.label = cell.appendChild(element("span", "", text));
    });
    if (!this.data.framed) tr.appendChild(element("td", "end")).append(row === HEADER ? "" : this.cross("remove_rows"));
    line.forEach((text, column) => this.shade(tr.cells[column + 1], [row, column], text));
    return tr;
  }

  times(line) { return line.slice(1, this.data.machines + 1).map(number); }

  // The longer a time, the deeper its cell.
  shade(cell, [row, column], text) {
    if (row === HEADER || column === 0 || column > this.data.machines) return;
    const share = (number(text) / this.longest || 0).toFixed(2);
    if (cell.share !== share) cell.style.setProperty("--share", (cell.share = share));
  }

  cross(kind) {
    const words = this.data.words[kind];
    return Object.assign(element("button", "", "×"), { value: kind, title: words, ariaLabel: words, tabIndex: -1 });
  }

  cell([row, column]) {
    this.reach(row);
    return this.table.rows[row + 1].cells[column + 1];
  }

  text([row, column]) { return this.lines[row + 1][column]; }

  fixed([row, column]) {
    if (this.data.framed) return this.data.renames ? row === HEADER && !column : row === HEADER || !column;
    return row === HEADER && (column === 0 || column > this.data.machines);
  }

  write(place, text) {
    const cell = this.cell(place);
    if (cell.label.textContent !== text) cell.label.textContent = text;
    this.shade(cell, place, text);
  }

  placeOf(target) {
    const cell = target.closest("td, th");
    return cell && [cell.parentNode.rowIndex - 1, cell.cellIndex - 1];
  }

  move(to, anchor) {
    this.commit();
    this.place(to, anchor);
    this.cell(this.at).scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  place(to, anchor, keepText) {
    const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
    const within = ([row, column]) =>
      [clamp(row, HEADER, this.lines.length - 2), clamp(column, 0, this.lines[0].length - 1)];
    [this.at, this.anchor] = [within(to), within(anchor ?? to)];
    const { box, at } = this;
    this.moving = true;
    if (box.parentNode !== this.cell(at)) this.cell(at).append(box);
    box.readOnly = this.fixed(at);
    box.inputMode = at[0] === HEADER || at[1] === 0 || at[1] > this.data.machines ? "text" : "decimal";
    box.ariaLabel = `${this.text([at[0], 0])}, ${this.text([HEADER, at[1]])}`;
    box.ariaInvalid = this.cell(at).classList.contains("bad");
    box.focus({ preventScroll: true });
    if (!keepText) (box.value = this.text(at)), box.select(), (this.typing = this.changed = false);
    this.moving = false;
    this.root.tabIndex = -1; // so that Shift+Tab can leave
    this.highlight(this.range());
  }

  range() {
    const [rows, columns] = [0, 1].map((k) => [this.at[k], this.anchor[k]].sort((a, b) => a - b));
    const many = rows[0] < rows[1] || columns[0] < columns[1];
    return { row: rows[0], column: columns[0], to: [rows[1], columns[1]], many };
  }

  highlight({ row, column, to, many }) {
    for (const cell of this.table.querySelectorAll(".chosen")) cell.classList.remove("chosen");
    for (let r = row; many && r <= to[0]; r++)
      for (let c = column; c <= to[1]; c++) this.cell([r, c]).classList.add("chosen");
  }

  press(event) {
    const to = this.placeOf(event.target);
    if (!to || (event.target === this.box && this.typing)) return;
    event.preventDefault(); // the box keeps the focus, and all its text stays chosen: typing replaces it
    if (event.target.matches("button") || (event.button && event.target.closest(".chosen"))) return;
    if (to[1] < 0) this.move([to[0], 0], [event.shiftKey && this.anchor ? this.anchor[0] : to[0], Infinity]);
    else this.move(to, event.shiftKey ? this.anchor : null);
  }

  // From now on, keys move within the cell's text.
  open() {
    this.typing = "within";
    this.box.setSelectionRange(this.box.value.length, this.box.value.length);
  }

  menu(event) {
    if (this.typing || !this.box.isConnected) return;
    event.preventDefault();
    const menu = Object.assign(element("div", "pf-menu"), { popover: "manual", role: "menu" });
    const close = () => menu.remove();
    for (const kind of this.offered()) {
      const item = menu.appendChild(Object.assign(element("button", "", this.data.words[kind]), { role: "menuitem" }));
      item.append(element("kbd", "", KEYS[kind] ?? ""));
      item.onclick = () => (close(), this.command(kind));
    }
    menu.onmousedown = (press) => (press.preventDefault(), press.stopPropagation());
    for (const kind of ["mousedown", "keydown", "wheel"]) addEventListener(kind, close, { once: true });
    this.root.querySelector(".pf-menu")?.remove();
    this.root.appendChild(menu).showPopover();
    menu.style.left = `${Math.max(Math.min(event.clientX, innerWidth - menu.offsetWidth), 0)}px`;
    menu.style.top = `${Math.max(Math.min(event.clientY, innerHeight - menu.offsetHeight), 0)}px`;
  }

  // What can be done with the chosen cells.
  offered() {
    const { row, column } = this.range(), { framed, machines } = this.data;
    if (framed) return row > HEADER ? ["fill_down"] : [];
    const forRows = row > HEADER ? ["insert_row", "fill_down", "move_up", "move_down", "remove_rows"] : [];
    const forMachine = column > 0 && column <= machines ? ["insert_column", "move_left", "move_right"] : [];
    return [...forRows, ...forMachine, ...(column > 0 ? ["remove_column"] : [])];
  }

  command(kind) {
    if (!this.offered().includes(kind)) return;
    this.commit();
    const range = this.range(), arrow = Object.keys(MOVES).find((key) => MOVES[key] === kind);
    const [down, across] = STEPS[arrow] ?? [0, 0], column = range.column + across;
    if ((down && range.row + down < 0) || range.to[0] + down > this.lines.length - 2) return;
    if (across && (column < 1 || column > this.data.machines)) return;
    this.act({ ...range, kind });
    const shifted = ([r, c]) => [r + down, c + across];
    if (arrow) this.place(shifted(this.at), shifted(this.anchor)); // the choice goes along
  }

  drag(event) {
    const to = this.placeOf(event.target);
    if (event.buttons === 1 && to && this.box.isConnected && event.target !== this.box) this.move(to, this.anchor);
  }

  remove(event) {
    if (!event.target.matches("button") || event.detail > 1) return; // a double click removes one, not two
    const [row, column] = this.placeOf(event.target);
    this.commit();
    this.act({ kind: event.target.value, row, column });
  }

  key(event) {
    const { key, shiftKey } = event;
    const [row, column] = this.at, range = this.range(), last = this.lines[0].length - 1;
    const shortcut = (event.ctrlKey || event.metaKey) && !this.typing && key.toLowerCase();
    if (event.isComposing) return;
    if (event.altKey && key in MOVES && !this.typing) this.command(MOVES[key]);
    else if (key === "Insert" && !shiftKey && !event.ctrlKey) this.command("insert_row");
    else if (shortcut === "d") this.command("fill_down");
    else if (key in STEPS && !(this.typing === "within" && STEPS[key][1]))
      this.move([row + STEPS[key][0], column + STEPS[key][1]], shiftKey ? this.anchor : null);
    else if (key === "Enter") this.move([row + (shiftKey ? -1 : 1), column]);
    else if (key === "Tab" && column !== (shiftKey ? 0 : last)) this.move([row, column + (shiftKey ? -1 : 1)]);
    else if (key === "Tab" && !shiftKey && this.typing && row < this.lines.length - 2) this.move([row + 1, 1]);
    else if (key === "Escape") this.place(this.at);
    else if (key === "F2") this.open();
    else if ((key === "Delete" || key === "Backspace") && range.many && !this.typing) this.clear();
    else if (shortcut === "a") this.move([0, 0], [Infinity, Infinity]);
    else if (shortcut === "z" || shortcut === "y")
      this.act({ kind: shortcut === "y" || shiftKey ? "redo" : "undo", row, column });
    else return;
    event.preventDefault();
  }

  paste(event) {
    const text = event.clipboardData.getData("text/plain");
    if (this.typing && !/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    this.place(this.at, this.anchor);
    if (text.trim()) this.act({ ...this.range(), kind: "paste", text });
  }

  copy(event) {
    const { row, column, to, many } = this.range();
    if (!many) return;
    const lines = this.lines.slice(row + 1, to[0] + 2).map((line) => line.slice(column, to[1] + 1).join("\t"));
    event.clipboardData.setData("text/plain", lines.join("\n"));
    event.preventDefault();
  }

  cut(event) {
    if (!this.range().many) return;
    this.copy(event);
    this.clear();
  }

  // Whole rows go; other cells are emptied.
  clear() {
    const range = this.range();
    const whole = range.column === 0 && range.to[1] === this.lines[0].length - 1 && !this.data.framed;
    this.act({ ...range, row: Math.max(range.row, 0), kind: whole ? "remove_rows" : "clear" });
  }

  leave() {
    if (this.moving) return;
    this.commit();
    if (document.activeElement === this.box) return; // the window lost the focus: the user is off to copy cells
    this.highlight({});
    this.root.tabIndex = 0;
    queueMicrotask(() => document.activeElement === this.box || this.box.remove());
  }

  commit() {
    const changed = this.changed && this.box.value !== this.text(this.at);
    this.typing = this.changed = false;
    if (!changed) return;
    const [row, column] = this.at, text = this.box.value;
    this.lines[row + 1][column] = text;
    this.write(this.at, text);
    this.act({ kind: "type", row, column, text });
  }

  act(action) {
    this.waiting.push({ ...action, number: ++this.count });
    this.root.toggleAttribute("data-unsent", true); // clicks.js holds other clicks back meanwhile
    this.send();
  }

  send() {
    clearTimeout(this.timer);
    if (!this.waiting.length || !this.root.isConnected) return;
    this.post({ grid: this.id, actions: this.waiting });
    this.timer = setTimeout(() => this.send(), RESEND_MS);
  }
}

function number(text) {
  return Number(text.replace(",", "."));
}

function element(tag, className = "", text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}
