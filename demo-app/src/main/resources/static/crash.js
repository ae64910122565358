// The process to kill, what its start found in the files, and how many orders are saved. It outlasts a restart of the server.
const POLL_MS = 1000;
const TIMEOUT_MS = 10_000;

const read = (path) => fetch(path, { cache: "no-store", signal: AbortSignal.timeout(TIMEOUT_MS) }).then((response) => response.json());
const some = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** Leaves the same text alone, so that it can be selected and copied. */
function show(id, text) {
  const node = document.getElementById(id);
  if (node.textContent !== text) {
    node.textContent = text;
  }
}

async function poll() {
  try {
    const [{ pid }, { rows }, { rings }] = await Promise.all(["process", "orders/count", "actuator/ringbuffers"].map(read));
    const found = [[rings.orders, "order"], [rings.failed, "dead letter"]]
      .filter(([ring]) => ring.journal.recovered > 0)
      .map(([ring, noun]) => some(ring.journal.recovered, noun));
    show("pid", String(pid));
    show("recovered", found.length > 0 ? `This start recovered ${found.join(" and ")}.` : "");
    show("saved", `The database has ${some(rows, "order")}.`);
  } catch {
    show("pid", "…"); // the id may soon be another process's
  }
  setTimeout(poll, POLL_MS);
}

poll();
