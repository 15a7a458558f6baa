// Keeps the visitor's work in the storage of this tab alone, and hands it to a session that lacks it.

const KEY = "planifier";
const LEFT = "planifier-left";
const AWAY_MS = 15 * 60 * 1000; // a tab reopened later than this may have another person at it
const RESEND_MS = 3000;

export default function ({ data, setTriggerValue }) {
  const tab = (window.planifierTab ??= open());
  clearTimeout(tab.timer);
  // Setting it, even to the same, restyles every element of the page.
  if (document.documentElement.lang !== data.language) document.documentElement.lang = data.language;
  const foreign = tab.kept && ![data.token, data.took].includes(tab.kept.token);
  document.body.toggleAttribute("data-restoring", Boolean(foreign));
  if (foreign) {
    const offer = () => {
      setTriggerValue("kept", { ...tab.kept, arrival: tab.arrival });
      tab.timer = setTimeout(offer, RESEND_MS);
    };
    return void offer();
  }
  tab.arrival = "same_page"; // from now on a new session means a lost connection
  tab.kept = { token: data.token, instance: data.instance, rest: data.rest };
  store(tab.kept) || store({ token: data.token, gone: "full" });
  if (data.stale.length) {
    // A link's parameters leave the address once they no longer describe the page. Back is not affected.
    const address = new URL(location);
    data.stale.forEach((name) => address.searchParams.delete(name));
    if (address.href !== location.href) history.replaceState(history.state, "", address);
  }
}

function open() {
  const arrival = performance.getEntriesByType("navigation")[0]?.type ?? "navigate";
  let kept = null;
  try {
    kept = JSON.parse(sessionStorage.getItem(KEY));
    const away = Date.now() - (sessionStorage.getItem(LEFT) ?? Date.now());
    if (kept && arrival !== "reload" && away > AWAY_MS) kept = { token: "away", gone: "away" };
    sessionStorage.removeItem(LEFT);
    addEventListener("pagehide", () => sessionStorage.setItem(LEFT, Date.now()));
    addEventListener("pageshow", () => sessionStorage.removeItem(LEFT));
  } catch {
    // Storage is switched off. The page's own memory still carries the work over a lost connection.
    if (arrival === "reload") kept = { token: "blocked", gone: "full" };
  }
  return { kept, arrival };
}

function store(kept) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(kept));
    return true;
  } catch {
    return false;
  }
}
