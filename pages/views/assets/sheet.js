// The cells of a file, which the server has drawn and escaped. Sends each role that the user picks.

export default function ({ parentElement, data, setTriggerValue }) {
  const root = (parentElement.sheet ??= parentElement.appendChild(document.createElement("div")));
  root.className = "pf-sheet";
  root.onchange = ({ target }) => setTriggerValue("role", { source: data.source, mark: target.name, role: target.value });
  if (root.drawn === data.html) return;
  const focused = root.contains(document.activeElement) && document.activeElement.name;
  root.innerHTML = root.drawn = data.html;
  if (focused) root.querySelector(`select[name="${focused}"]`)?.focus({ preventScroll: true });
}
