// One ring's card. Whatever comes from the server goes in by textContent, so it stays text.
import { call } from "./http.js";
import { RateChart, compact } from "./chart.js";

const number = new Intl.NumberFormat("en", { maximumFractionDigits: 0 }).format;

export class Card {
  constructor(name, parent, reporting) {
    this.path = `actuator/ringbuffers/${encodeURIComponent(name)}`;
    this.root = document.getElementById("card").content.firstElementChild.cloneNode(true);
    this.root.dataset.ring = name;
    parent.append(this.root);
    this.find("h2").textContent = name;
    this.chart = new RateChart(this.find(".chart"));
    this.find(".pause").onclick = () => reporting(() => call(this.path, { action: this.paused ? "resume" : "pause" }));
    this.find("details").ontoggle = ({ target }) => target.open && this.showEvents();
  }

  find(selector) {
    return this.root.querySelector(selector);
  }

  update(ring, now) {
    const percent = Math.round(ring.fill * 100);
    this.find(".mode").textContent = ring.mode;
    this.find(".level").setAttribute("stroke-dasharray", `${ring.fill * 100} 100`);
    this.find("svg").setAttribute("aria-label", `${percent}% full`);
    this.find(".percent").textContent = `${percent}%`;
    this.find(".size").textContent = `${number(ring.size)} inside`;
    this.find("[data-count=offered]").textContent = number(ring.offered);
    for (const cell of this.root.querySelectorAll("[data-lost]")) {
      const lost = ring.lost[cell.dataset.lost];
      cell.textContent = number(lost);
      cell.classList.toggle("some", lost > 0);
    }
    this.showListener(ring.consumer);
    const rates = this.chart.add(now, [ring.accepted, ring.consumed, ring.lost.total]);
    this.root.querySelectorAll(".legend b").forEach((label, series) => (label.textContent = `${compact(rates[series])}/s`));
    this.root.classList.toggle("losing", rates[2] > 0);
  }

  showListener(consumer) {
    this.paused = consumer?.state === "paused";
    this.find(".pause").hidden = !consumer;
    this.find(".pause").textContent = this.paused ? "Resume" : "Pause";
    const deadLetters = consumer?.deadLettered ? `, ${number(consumer.deadLettered)} dead-lettered` : "";
    this.find(".listener").textContent = consumer
      ? `Listener ${consumer.state}: ${number(consumer.handled)} handled, ${number(consumer.inFlight)} in flight${deadLetters}.`
      : "No listener: a history, read when it is needed.";
  }

  async showEvents() {
    this.find("pre").textContent = await call(`${this.path}/events?limit=5`).then(
      ({ events }) => events.map((event) => JSON.stringify(event)).join("\n") || "None.",
      (error) => (error.message === "404" ? "Not shown: this ring has no expose-events." : "No answer from the demo."),
    );
  }
}
