// The controls, and the poll that feeds the cards.
import { Card } from "./card.js";
import { call } from "./http.js";

const POLL_MS = 500;
const FIRST = ["orders", "ticker", "receipts"];
const cards = new Map();
const byId = (id) => document.getElementById(id);

async function reporting(action) {
  try {
    await action();
    byId("problem").hidden = true;
  } catch (error) {
    byId("problem").textContent = `No answer from the demo (${error.message}). The figures may be old.`;
    byId("problem").hidden = false;
  }
}

async function poll() {
  await reporting(async () => {
    const { rings } = await call("actuator/ringbuffers");
    for (const name of new Set([...FIRST.filter((first) => first in rings), ...Object.keys(rings)])) {
      if (!cards.has(name)) {
        cards.set(name, new Card(name, byId("rings"), reporting));
      }
      cards.get(name).update(rings[name], performance.now() / 1000);
    }
    if (byId("steady").checked) {
      await Promise.all([call("burst?orders=800", {}), ...["tea", "coffee", "cocoa"].map((product) => fetch(`prices/${product}`))]);
    }
  });
  setTimeout(poll, POLL_MS);
}

byId("burst").onclick = async ({ target }) => {
  target.disabled = true;
  await reporting(() => call("burst?orders=20000", {}));
  target.disabled = false;
};

await reporting(async () => {
  for (const [id, on] of Object.entries(await call("conditions"))) {
    byId(id).checked = on;
  }
});
byId("slow").onchange = byId("databaseDown").onchange = () =>
  reporting(() => call("conditions", { slow: byId("slow").checked, databaseDown: byId("databaseDown").checked }));

poll();
