// A long table is filled in when it is in view, printed, or the page is at rest, so that it holds up no chart.

const REST_MS = 500;

export default function ({ data, parentElement }) {
  const box = parentElement.querySelector(".pf-long") ?? add(parentElement);
  box.html = data.html;
  box.ariaBusy = !box.inView && box.shown !== box.html; // hides the old rows, should they scroll into view first
  clearTimeout(box.timer);
  box.timer = setTimeout(box.fill, box.inView ? 0 : REST_MS);
  return box.close;
}

function add(parent) {
  const box = parent.appendChild(document.createElement("div"));
  box.className = "pf-long";
  box.fill = () => {
    if (box.shown !== box.html) box.innerHTML = box.shown = box.html;
    box.ariaBusy = false;
  };
  const view = new IntersectionObserver((changes) => (box.inView = changes.at(-1).isIntersecting) && box.fill());
  view.observe(box);
  addEventListener("beforeprint", box.fill);
  // Streamlit also cleans up after a call that newer data overtook.
  box.close = () => box.isConnected || (view.disconnect(), removeEventListener("beforeprint", box.fill));
  return box;
}
