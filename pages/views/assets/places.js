// Asks the server what each place would give for a lifted job, and hands the answer to drag.js.

export default function ({ data, setTriggerValue }) {
  const page = (window.planifierDrag ??= {});
  page.ask = (lifted) => setTriggerValue("lift", lifted);
  if (data.places) page.hand?.price(data);
}
