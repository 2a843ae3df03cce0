using LunaFsw.Flight;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Campaigns.Generation;

/// <summary>Flies a vehicle with little to spare in its tank, and a guidance law so slow that it runs short on the way.</summary>
internal static class ShortTank
{
    public static bool WasOrderedDown(FlightSummary flight) => flight.Events.Any(raised => raised.Name == "propellant-critical");

    public static bool RanDry(FlightSummary flight) => flight.Reason.Contains("ran dry", StringComparison.Ordinal);

    public static FlightSummary Fly(RandomCase drawn)
    {
        var full = MissionReader.Parse(drawn.Sources) with { IsFuelOptimal = false };
        var tankKg = Math.Min(Planner.Plan(full).NeededKg * new Dice(drawn.Seed, "tank").Between(1.2, 1.5), full.Vehicle.PropellantKg);
        var crawling = new FlightModules { GuidanceLaw = _ => new Crawl(0.2 * Math.Sqrt(full.Site.GravityMps2)) };
        return Simulator.Summarise(
            full with { Vehicle = full.Vehicle with { PropellantKg = tankKg } }, drawn.Options with { Modules = crawling });
    }

    private sealed class Crawl(double speedMps) : IGuidanceLaw
    {
        /// <summary>Slow enough for any vehicle's attitude to follow.</summary>
        private const double GainPerS = 0.8;

        public Vec3 Guide(in VehicleState state, in GuidanceTarget target) =>
            (target.ToM - state.PositionM).Horizontal.Length < 1 || (target.ToM - target.FromM).Horizontal.Length < 2
                ? target.DefaultAccelerationMps2
                : ((target.ToM - state.PositionM).Normalized() * speedMps - state.VelocityMps) * GainPerS;
    }
}
