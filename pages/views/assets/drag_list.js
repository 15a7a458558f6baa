// The jobs as buttons, in one lane for the sequence or in a lane for each copy of a machine. See drag.js.

const EDGE_PIXELS = 18; // a drag this near its edge scrolls the list
const PAGE_ROWS = 5;

class JobList {
  constructor(hand, parent) {
    const box = make("div", "pf-drag", parent);
    const top = make("div", "pf-drag-top", box);
    Object.assign(this, { hand, box, machine: null, spots: new Map() });
    this.scope = make("select", "", top);
    this.status = Object.assign(make("p", "", top), { role: "status" });
    this.lanes = Object.assign(make("div", "pf-lanes", box), { role: "application" });
    this.scope.onchange = () => {
      this.machine = this.scope.value ? Number(this.scope.value) : null;
      hand.held = null;
      this.draw();
      hand.mark();
    };
    // Keys and screen readers click without a pointer.
    this.lanes.onclick = ({ target, pointerType, detail }) => !pointerType && !detail && hand.choose(this.spotOf(target));
    this.lanes.onkeydown = (event) => this.pressed(event);
    this.lanes.addEventListener("focusin", ({ target }) => this.focused(target));
  }

  draw(followed = this.current?.job) {
    const { hand, lanes } = this;
    const { jobs, machines, copies, orders, found } = hand.data;
    const [hadFocus, { scrollTop }] = [lanes.contains(document.activeElement), lanes];
    if (!orders?.[this.machine]) this.machine = null;
    const { machine } = this;
    const choices = orders ? machines.map((name, at) => new Option(hand.word("only", "", "", name), at)) : [];
    this.scope.replaceChildren(new Option(hand.word("whole"), ""), ...choices);
    Object.assign(this.scope, { hidden: !orders, value: machine ?? "", ariaLabel: hand.word("scope") });
    lanes.ariaLabel = hand.word("list");
    lanes.style.setProperty("--letters", Math.max(...jobs.map(([name, label]) => label.length + (name === label ? 0 : name.length))));
    lanes.replaceChildren();
    this.spots.clear();
    hand.lanes(machine).forEach((lane, copy, all) => {
      if (all.length > 1) make("p", "", lanes, copies[machine][copy]);
      const row = make("div", "pf-lane", lanes);
      const cells = all.length > 1 ? [...lane, undefined] : lane;
      cells.forEach((job, position) => this.spots.set(this.button(row, job, position), { job, place: { machine, copy, position } }));
    });
    lanes.scrollTop = scrollTop;
    const isNew = found !== null && found !== this.found;
    const current = this.buttonOf(isNew ? found : followed) ?? lanes.querySelector("button");
    if (current) this.focused(current);
    if (hadFocus) current?.focus({ preventScroll: true });
    if (isNew && current) lanes.scrollTop = current.offsetTop - lanes.clientHeight / 2;
    this.found = found;
  }

  button(row, job, position) {
    const { hand } = this;
    const button = Object.assign(make("button", "", row), { type: "button", tabIndex: -1 });
    if (job === undefined) {
      make("span", "", button, hand.word("last"));
      button.classList.add("end");
    } else {
      const [name, label, colour, title] = hand.data.jobs[job];
      const marks = ["late", "pinned"].filter((mark) => hand.data[mark].includes(job));
      make("b", "", button, label).style.background = colour;
      make("span", "", button, name === label ? "" : name);
      button.classList.add(...marks);
      button.classList.toggle("found", job === hand.data.found);
      button.title = [title, ...marks.map((mark) => hand.word(mark))].join(", ");
      button.ariaLabel = `${position + 1}. ${button.title}`;
      button.dataset.name = name;
    }
    make("small", "", button);
    return button;
  }

  buttonOf(job) {
    return [...this.spots].find(([, spot]) => job !== undefined && spot.job === job)?.[0];
  }

  spotOf(element) {
    return this.spots.get(element?.closest("button"));
  }

  mark() {
    const { held } = this.hand;
    if (!held && !this.box.classList.contains("holding")) return;
    this.box.classList.toggle("holding", Boolean(held));
    for (const [button, { job, place }] of this.spots) {
      const price = this.hand.priceAt(place);
      button.lastChild.textContent = price?.short ?? "";
      button.dataset.tone = price?.tone ?? "";
      button.ariaPressed = held && job === held.job ? "true" : null;
      button.classList.toggle("barred", Boolean(held) && !this.hand.allows(place));
    }
  }

  aim(target, words) {
    const from = this.hand.held?.from;
    delete this.aimed?.dataset.aim;
    this.aimed = target && [...this.spots].find(([, { place }]) => samePlace(place, target))?.[0];
    if (this.aimed) this.aimed.dataset.aim = target.copy === from.copy && target.position > from.position ? "after" : "before";
    if (this.status.textContent !== words) this.status.textContent = words;
  }

  // Tab stops at one button only.
  focused(button) {
    if (!this.spots.has(button)) return;
    if (this.stop) this.stop.tabIndex = -1;
    [this.stop, this.current, button.tabIndex] = [button, this.spots.get(button), 0];
    if (this.hand.held) this.hand.aim(this.current.place);
  }

  pressed(event) {
    const { key, target, ctrlKey, metaKey, shiftKey } = event;
    if ((ctrlKey || metaKey) && /^[zy]$/i.test(key)) {
      event.preventDefault();
      return this.hand.send("undo", key.toLowerCase() === "y" || shiftKey ? "redo" : "undo");
    }
    const buttons = [...this.spots.keys()];
    const across = getComputedStyle(target.parentElement).gridTemplateColumns.split(" ").length;
    const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across, Home: -Infinity, End: Infinity };
    const step = { ...steps, PageUp: -PAGE_ROWS * across, PageDown: PAGE_ROWS * across }[key];
    if (!step || event.altKey) return;
    event.preventDefault();
    let next = buttons[Math.min(Math.max(buttons.indexOf(target) + step, 0), buttons.length - 1)];
    if (/Arrow(Up|Down)/.test(key) && next.parentElement !== target.parentElement) {
      const rows = [...this.lanes.querySelectorAll(".pf-lane")]; // no copy is jumped over
      next = rows[rows.indexOf(target.parentElement) + Math.sign(step)].firstChild;
    }
    next.focus();
  }

  // Says whether it scrolled.
  scrollNear({ clientX: x, clientY: y }) {
    const { top, bottom, left, right } = this.lanes.getBoundingClientRect();
    const [above, below, before] = [top + EDGE_PIXELS - y, y - bottom + EDGE_PIXELS, this.lanes.scrollTop];
    const depth = Math.max(above, below);
    if (x > left && x < right && depth > 0 && depth < 3 * EDGE_PIXELS) this.lanes.scrollTop += above > 0 ? -depth : depth;
    return this.lanes.scrollTop !== before;
  }
}
