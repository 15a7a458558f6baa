// What every page needs of the browser: clicks that are neither lost nor repeated, copying, and printing.

const TEXT_FIELD = ".stTextInput input, .stNumberInput input, .stTextArea textarea";
const FIELD_PATIENCE_MS = 1200; // a field that ends up unchanged sends nothing, and gets no answer
const GRID_PATIENCE_MS = 15000;
const PAPER_PIXELS = 700;

export default function () {
  // The server's data changes with each drawing of the page, so this runs once per answer.
  const page = (window.planifierClicks ??= listen());
  page.sentAt = -Infinity;
}

function listen() {
  const page = { sentAt: -Infinity, edited: null, pressed: null, replaying: false };
  const on = (kind, handle) => addEventListener(kind, handle, true);
  const sent = ({ target }) => target === page.edited && ((page.edited = null), (page.sentAt = performance.now()));
  const unsent = () =>
    document.querySelector(".pf-grid[data-unsent]") || performance.now() - page.sentAt < FIELD_PATIENCE_MS;

  on("input", ({ target }) => target.matches(TEXT_FIELD) && (page.edited = target));
  on("focusout", sent);
  on("keydown", (event) => event.key === "Enter" && event.target.matches("input") && sent(event));

  // A pasted table is read at once, as a field is sent when it loses the focus.
  on("paste", ({ target }) => target.matches("[class*=st-key-pasted_] textarea") && setTimeout(() => target.blur(), 50));

  on("click", (event) => {
    const control = event.target.closest("a[href], button");
    if (!control || page.replaying || control.closest(".pf-grid")) return;
    const swallow = () => (event.preventDefault(), event.stopImmediatePropagation());
    const identity = `${control.closest("[class*=st-key-]")?.className.match(/st-key-\S+/)} ${control.textContent}`;
    // The second click of a double click must not land on whatever took the first one's place.
    if (event.detail > 1 && identity !== page.pressed) return swallow();
    page.pressed = identity;
    if (event.ctrlKey || event.metaKey) return;

    // A tap that both ends an edit and changes the page would lose one of the two. It waits for the edit.
    if (document.activeElement.matches(`${TEXT_FIELD}, .pf-grid input`) && control.matches("a, .stButton *"))
      document.activeElement.blur();
    if (!unsent() || !(control.matches("a") || document.querySelector(".pf-grid[data-unsent]"))) return;
    swallow();
    const deadline = performance.now() + GRID_PATIENCE_MS;
    clearInterval(page.timer);
    page.timer = setInterval(() => {
      if (unsent() && performance.now() < deadline) return;
      clearInterval(page.timer);
      const again = control.isConnected ? control : [...document.links].find((link) => link.href === control.href);
      page.replaying = true;
      again?.click();
      page.replaying = false;
    }, 25);
  });

  // Charts keep their width on paper, so the whole page is shrunk to fit. See app.css.
  on("beforeprint", () => {
    const width = document.querySelector("[data-testid=stMainBlockContainer]").offsetWidth;
    document.body.style.setProperty("--pf-width", `${width}px`);
    document.body.style.setProperty("--pf-zoom", Math.min(PAPER_PIXELS / width, 1));
  });

  // Browsers offer the clipboard on https and localhost only; a room's address has the older way.
  navigator.clipboard ?? Object.defineProperty(navigator, "clipboard", { value: { writeText } });
  return page;
}

async function writeText(text) {
  const put = (event) => (event.clipboardData.setData("text/plain", text), event.preventDefault());
  addEventListener("copy", put, true);
  const copied = document.execCommand("copy");
  removeEventListener("copy", put, true);
  if (!copied) throw new Error("The browser did not copy.");
}
