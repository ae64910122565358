// The latest orders, from server-sent events. The browser reconnects by itself, and the server goes on from its last id.
const SHOWN = 8;
const state = document.getElementById("feed-state");
const gaps = document.getElementById("feed-gaps");
const orders = document.getElementById("feed-orders");
let latest = [];
let missed = 0;
let drawing = false;

function follow(url, onEvent, onGap) {
  const source = new EventSource(url);
  source.onmessage = (message) => onEvent(JSON.parse(message.data));
  source.addEventListener("gap", (message) => onGap(JSON.parse(message.data)));
  return source;
}

/** Draws once a frame, since a burst brings thousands. */
function showOrder(order) {
  latest = [order, ...latest.slice(0, SHOWN - 1)];
  if (!drawing) {
    drawing = true;
    requestAnimationFrame(() => {
      drawing = false;
      orders.textContent = latest.map(({ id, quantity, product }) => `#${id} ${quantity} × ${product}`).join(" · ");
    });
  }
}

function showGap(gap) {
  missed = gap.reset ? 0 : missed + gap.missed;
  gaps.textContent = gap.reset ? "The demo started afresh." : `${missed.toLocaleString("en")} missed`;
}

const source = follow("orders/feed", showOrder, showGap);
source.onopen = () => (state.textContent = "Live orders");
source.onerror = () => (state.textContent = source.readyState === EventSource.CLOSED ? "Offline" : "Reconnecting");
