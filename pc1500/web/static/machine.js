// This tab's machine on the server. It runs only while it is asked to, so a closed tab costs nothing.

import { ask, post } from "./api.js";

const FRAME = 16; // milliseconds between requests at real speed: at least,
const LONGEST_NAP = 100; // and at most

export class Machine extends EventTarget {
  /** `kind()` says which machine to switch on, and `settings()` gives what goes with every request. */
  constructor(kind, settings) {
    super();
    Object.assign(this, { kind, settings });
    this.report = { state: "ready" };
    this.queue = Promise.resolve();
    this.waiting = 0;
    addEventListener("pagehide", () => this.switchOff());
  }

  /** The events are `report`, `refusal` and `fresh`. */
  on(name, listener) {
    this.addEventListener(name, (event) => listener(event.detail));
  }

  /** Requests go one at a time and in order. `fields` is called when its turn comes. Resolves to success. */
  send(action, fields = () => ({})) {
    return this.inTurn(async () => {
      clearTimeout(this.timer);
      const request = async () => {
        if (!this.key) await this.switchOn();
        const sent = { ...this.settings(), ...fields(), action };
        this.report = { ...(await ask(`machines/${this.key}`, sent)), sent };
      };
      await request().catch((refusal) => {
        if (refusal.status !== 410) throw refusal;
        this.key = null;
        this.tell("refusal", new Error("The server had switched this machine off. This is a new one."));
        return request();
      });
      this.tell("report", this.report);
    });
  }

  reset() {
    return this.inTurn(async () => this.switchOff());
  }

  picture(format) {
    return post(`machines/${this.key}/picture`, { format }).then((response) => response.blob());
  }

  compare(program) {
    return ask(`machines/${this.key}/compare`, program);
  }

  inTurn(work) {
    this.waiting++;
    this.queue = this.queue.then(async () => {
      const failure = await work().catch((error) => error);
      if (failure?.status === 0 || failure?.status >= 500) this.report.state = "ready";
      if (failure) this.tell("refusal", failure);
      if (--this.waiting === 0 && this.report.state === "running") this.keepRunning();
      return !failure;
    });
    return this.queue;
  }

  keepRunning() {
    const look = () => this.send("look");
    if (!this.report.sent.real_speed && !this.report.ahead)
      look(); // not by a timer, which a hidden tab would slow down
    else this.timer = setTimeout(look, Math.min(Math.max(this.report.ahead * 1000, FRAME), LONGEST_NAP));
  }

  async switchOn() {
    this.key = (await ask("machines", this.kind())).key;
    this.tell("fresh");
  }

  switchOff() {
    if (this.key) post(`machines/${this.key}/off`, {}, { keepalive: true }).catch(() => {});
    this.key = null;
    this.report = { state: "ready" };
    this.tell("fresh");
  }

  tell(name, detail) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }
}
