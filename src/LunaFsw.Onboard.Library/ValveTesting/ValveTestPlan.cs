using LunaFsw.Flight.Vehicles;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Onboard.ValveTesting;

/// <summary>What the user asked for. A time left out is 100 ms, or the valve's minimum if that is longer.</summary>
internal sealed record ValveTestPlan(int? Pulses = null, int? OnMs = null, int? OffMs = null, bool Sweep = false)
{
    /// <summary>The heartbeat runs this long first, so that a cut-off has switched the valves' power on.</summary>
    public const int LeadInMs = 500;

    private const int UsualPulses = 3;
    private const int UsualMs = 100;
    private const int MaxPulses = 10_000;
    private const int MaxMs = 60_000;
    private const int SweepStepMs = 1000;

    private static readonly double[] Duties = [0.1, 0.25, 0.5, 0.75, 0.9];

    /// <summary>One valve after another, so that no thruster is ever open together with the isolation valve.</summary>
    /// <exception cref="InputException">A number is out of range, or a time is under a valve's minimum.</exception>
    public IReadOnlyList<PulseTrain> For(Vehicle vehicle, IEnumerable<int> valves)
    {
        if (Sweep && (Pulses ?? OnMs ?? OffMs) is not null)
        {
            throw new InputException("--sweep times its own pulses; leave out --pulses, --on-ms and --off-ms.");
        }

        if (Pulses is < 1 or > MaxPulses)
        {
            throw new InputException($"--pulses {Pulses} is out of range; expected 1 to {MaxPulses}.");
        }

        List<PulseTrain> trains = [];
        foreach (var valve in valves)
        {
            var (timing, name) = (vehicle.TimingOf(valve), vehicle.ValveName(valve));
            if (Sweep)
            {
                Array.ForEach(Duties, duty => trains.Add(PulseTrain.Modulated(valve, NextMs(), duty, SweepStepMs, ValveTimes.Of(timing))));
            }
            else
            {
                var (onMs, offMs) = (Checked("--on-ms", OnMs, timing.MinOnMs, name), Checked("--off-ms", OffMs, timing.MinOffMs, name));
                trains.Add(PulseTrain.Regular(valve, NextMs(), Pulses ?? UsualPulses, onMs, offMs));
            }
        }

        return trains;

        long NextMs() => trains is [.., var last] ? last.EndMs : LeadInMs;
    }

    private static int Checked(string option, int? givenMs, double minimumMs, string valve)
    {
        var leastMs = Math.Max(1, (int)Math.Ceiling(minimumMs));
        return givenMs < leastMs ? throw new InputException($"{option} {givenMs} is under the minimum of {leastMs} ms for {valve}.")
            : givenMs > MaxMs ? throw new InputException($"{option} {givenMs} is over the limit of {MaxMs} ms.")
            : givenMs ?? Math.Max(UsualMs, leastMs);
    }
}
