using LunaFsw.Flight.Vehicles;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Planning;

/// <summary>The changes to a vehicle file that might mend its handling. Each is tried, and named only if it would do alone.</summary>
internal static class HandlingRemedies
{
    /// <summary>No solenoid is faster.</summary>
    private const double LeastMs = 2;

    /// <summary>A remedy changes a thrust or a dispersion by at most this factor.</summary>
    private const double MostFactor = 30;

    /// <summary>A longer list would hide the simplest.</summary>
    private const int MostNamed = 3;

    public static IEnumerable<string?> For(Mission mission, Func<Handling, bool> isSound)
    {
        var vehicle = mission.Vehicle;
        var own = string.Join(", ", vehicle.Thrusters.Where(each => each is not { Valve: null, LagMs: null }).Select(each => each.Name));
        var valves = own.Length == 0 ? "valves." : $"(where longer, in [valves] and the valve of {own}) ";
        string?[] single = [.. Tried(vehicle, valves, Works).OfType<string>().Take(MostNamed)];
        var longestMs = Enumerable.Range(0, vehicle.Thrusters.Count).Select(i => (Valve: vehicle.TimingOf(i), LagMs: vehicle.LagMsOf(i)))
            .Max(each => Math.Max(Math.Max(each.Valve.MinOnMs, each.Valve.MinOffMs), each.LagMs));
        return single.Length > 0
            ? single
            : [Remedy.For($"{valves}min_on_ms, min_off_ms, thrust_lag_ms and delays", longestMs, LeastMs, AllCapped)];

        bool Works(Vehicle changed) => isSound(Handling.Of(mission with { Vehicle = changed }));

        bool AllCapped(double ms) => Works(Capped(vehicle, ms, ms, ms));
    }

    private static IEnumerable<string?> Tried(Vehicle vehicle, string valves, Func<Vehicle, bool> works)
    {
        var (slowest, lagMs) = (vehicle.MainValve.Slowest(vehicle.JetValve), Math.Max(vehicle.MainLagMs, vehicle.JetLagMs));
        var (pulseMs, delayMs) = (Math.Max(slowest.MinOnMs, slowest.MinOffMs), Math.Max(slowest.OpenDelayMs, slowest.CloseDelayMs));
        yield return Remedy.For($"{valves}min_on_ms and min_off_ms", pulseMs, LeastMs, ms => works(Capped(vehicle, pulseMs: ms)));
        yield return Remedy.For($"{valves}thrust_lag_ms", lagMs, LeastMs, ms => works(Capped(vehicle, lagMs: ms)));
        yield return Remedy.For($"{valves}open_delay_ms and close_delay_ms", delayMs, LeastMs, ms => works(Capped(vehicle, delayMs: ms)));

        var jetN = vehicle.Thrusters.Where(thruster => thruster.Name != Vehicle.MainName).Max(jet => jet.ThrustN);
        var jets = vehicle.Thrusters.All(thruster => thruster.Name == Vehicle.MainName || thruster.ThrustN == jetN)
            ? "each jet's thrust_n"
            : "the jets in proportion to the strongest one's thrust_n";
        yield return Remedy.Nearest(jets, jetN, jetN * MostFactor, thrustN => works(WithJets(vehicle, thrustN / jetN)))
            ?? Remedy.Nearest(jets, jetN, jetN / MostFactor, thrustN => works(WithJets(vehicle, thrustN / jetN)));

        if (vehicle.Slosh is { } slosh)
        {
            yield return Remedy.For("slosh.mass_percent", slosh.MassPercent, slosh.MassPercent / MostFactor, percent =>
                works(vehicle with { Slosh = slosh with { MassPercent = percent } }));
        }

        var sigma = vehicle.Dispersions;
        yield return Remedy.For("dispersions.centre_of_mass_mm", sigma.CentreOfMassMm, sigma.CentreOfMassMm / MostFactor, mm =>
            works(vehicle with { Dispersions = sigma with { CentreOfMassMm = mm } }));
        yield return Remedy.For(
            "dispersions.thrust_misalignment_deg", sigma.ThrustMisalignmentDeg, sigma.ThrustMisalignmentDeg / MostFactor, deg =>
                works(vehicle with { Dispersions = sigma with { ThrustMisalignmentDeg = deg } }));
    }

    private static Vehicle WithJets(Vehicle vehicle, double factor) => vehicle with
    {
        Thrusters = [.. vehicle.Thrusters.Select(each => each with { ThrustN = each.ThrustN * (each == vehicle.Main ? 1 : factor) })],
    };

    private static Vehicle Capped(
        Vehicle vehicle, double pulseMs = double.MaxValue, double lagMs = double.MaxValue, double delayMs = double.MaxValue)
    {
        return vehicle with { Thrusters = [.. vehicle.Thrusters.Select((each, i) => Cap(each, vehicle.TimingOf(i), vehicle.LagMsOf(i)))] };

        Thruster Cap(Thruster thruster, ValveTiming valve, double ownLagMs) => thruster with
        {
            Valve = new(
                Math.Min(valve.MinOnMs, pulseMs), Math.Min(valve.MinOffMs, pulseMs), Math.Min(valve.OpenDelayMs, delayMs),
                Math.Min(valve.CloseDelayMs, delayMs)),
            LagMs = Math.Min(ownLagMs, lagMs),
        };
    }
}
