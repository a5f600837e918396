// The beeper: square waves at the machine's pitch and length.

const LOUDNESS = 0.04;
const LONGEST_QUEUE = 2; // seconds that sound may trail a program at full speed
const LONGEST_GAP = 0.11; // the silence between the tones of one BEEP

export class Sound {
  /** Each beep is [hertz, seconds, when it began on the machine's clock]. */
  play(beeps, realSpeed) {
    this.context ??= new AudioContext();
    this.context.resume();
    const now = this.context.currentTime;
    let end = Math.max(now, this.end ?? 0),
      machineEnd = Infinity;
    for (const [frequency, seconds, began] of beeps) {
      if (!realSpeed && end > now + LONGEST_QUEUE) break;
      const start = end + Math.max(0, Math.min(began - machineEnd, LONGEST_GAP));
      [end, machineEnd] = [start + seconds, began + seconds];
      const tone = new OscillatorNode(this.context, { type: "square", frequency });
      tone.connect(this.speaker());
      tone.start(start);
      tone.stop(end);
    }
    this.end = end;
  }

  speaker() {
    if (!this.gain)
      (this.gain = new GainNode(this.context, { gain: LOUDNESS })).connect(this.context.destination);
    return this.gain;
  }

  hush() {
    this.gain?.disconnect();
    this.gain = this.end = null;
  }
}
