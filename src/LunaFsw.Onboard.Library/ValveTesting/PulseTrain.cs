using LunaFsw.Flight.Control;
using LunaFsw.Flight.Vehicles;

namespace LunaFsw.Onboard.ValveTesting;

/// <summary>The pulses of one valve at one setting. Times are from the start of the whole test.</summary>
/// <param name="Duty">The share of full thrust asked of the modulator; null for a plain train.</param>
/// <param name="EdgesMs">Open, close, open, close.</param>
internal sealed record PulseTrain(int Valve, double? Duty, IReadOnlyList<long> EdgesMs, long EndMs)
{
    public static PulseTrain Regular(int valve, long startMs, int pulses, int onMs, int offMs) => new(
        valve,
        null,
        [.. Enumerable.Range(0, 2 * pulses).Select(edge => startMs + (long)(edge / 2) * (onMs + offMs) + edge % 2 * onMs)],
        startMs + (long)pulses * (onMs + offMs));

    /// <summary>What the flight's modulator makes of a steady duty. The last pulse and its gap may run past the span.</summary>
    public static PulseTrain Modulated(int valve, long startMs, double duty, int spanMs, ValveTimes times)
    {
        var modulator = new PulseModulator(times);
        List<long> edgesMs = [];
        var (open, heldUntilMs) = (false, 0);
        for (var ms = 0; ms < spanMs || open; ms++)
        {
            var wanted = modulator.Step(duty, open, elapsedMs: 1) && ms < spanMs;
            if (wanted != open && ms >= heldUntilMs)
            {
                (open, heldUntilMs) = (wanted, ms + (wanted ? times.MinOnMs : times.MinOffMs));
                edgesMs.Add(startMs + ms);
            }
        }

        return new(valve, duty, edgesMs, startMs + Math.Max(spanMs, heldUntilMs));
    }
}
