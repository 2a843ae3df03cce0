import { find, part, show } from "./dom.js";

const LEAD_IN_S = 2;

/**
 * Starts playing just before the launch, if there is one.
 * @param {Sample[]} samples
 * @returns {() => { timeS: number, state: string }} Tells where the playback is now.
 */
export function offerPlayback(samples) {
  const [firstS, lastS] = [samples.at(0)?.timeS ?? 0, samples.at(-1)?.timeS ?? 0];
  const [seek, rate] = [find("seek", HTMLInputElement), find("rate", HTMLSelectElement)];
  let timeS = Math.max(firstS, (samples.find(sample => sample.mode === "flying")?.timeS ?? firstS) - LEAD_IN_S);
  let isPaused = false;
  let askedMs = performance.now();
  Object.assign(seek, { min: firstS, max: lastS });
  seek.addEventListener("input", () => timeS = seek.valueAsNumber);
  part("pause").addEventListener("click", () => {
    isPaused = !isPaused;
    if (!isPaused && timeS >= lastS) timeS = firstS;
  });
  part("playback").hidden = false;
  return () => {
    const nowMs = performance.now();
    if (!isPaused) timeS = Math.min(lastS, timeS + Number(rate.value) * (nowMs - askedMs) / 1000);
    askedMs = nowMs;
    isPaused ||= timeS >= lastS;
    seek.valueAsNumber = timeS;
    show("pause", isPaused ? "Play" : "Pause");
    return { timeS, state: isPaused ? "log, paused" : `log, playing ×${rate.value}` };
  };
}
