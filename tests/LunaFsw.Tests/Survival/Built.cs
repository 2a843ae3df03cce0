using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Plant.Flaws;
using LunaFsw.Tests.Simulation;

namespace LunaFsw.Tests.Survival;

/// <summary>Missions whose plant has flaws that the flight software is not told of.</summary>
internal static class Built
{
    /// <summary>Every flaw of the thrusters and the structure, and none that only navigation feels.</summary>
    public const string Propulsion = """
        thrust_lag_ms = [20, 45]
        valve_delay_factor = 2
        cold_catalyst = { loss_percent = 50 }
        weak_pulse_percent = 25
        rough_burning = { rms_percent = 4 }
        shared_feed_percent = 10
        ringing = { accel_rms_g = [1, 2], gyro_rms_dps = [1, 3.5] }
        imu_filter_delay_ms = 3.5
        mass_properties = { offset_mm = 2, products_percent = 5, engine_skew_deg = 0.5 }
        """;

    private static readonly HashSet<string> Conditions = [.. Enum.GetValues<Condition>().Select(condition => condition.Kebab())];

    /// <summary>Long burns, a hover and four slews, in half a minute.</summary>
    public static Mission Tour { get; } =
        Hop.Mission with { Waypoints = [Flights.At(0, 0, 12, dwellS: 6), Flights.At(8, 5, 12), Flights.LandAt(8, 5)] };

    /// <param name="flaws">The lines under <c>[as_built]</c>.</param>
    public static Mission Having(this Mission mission, string flaws) =>
        mission with { Vehicle = mission.Vehicle with { AsBuilt = TappedWorld.Built(flaws).AsBuilt } };

    public static Sortie Begin(this Mission mission, SimulationOptions options) => new(mission, Planner.Plan(mission), options);

    public static void AssertLandedWithNoCondition(this FlightSummary flight)
    {
        Assert.True(flight.Outcome == Outcome.Landed, flight.Reason);
        Assert.DoesNotContain(flight.Events, raised => Conditions.Contains(raised.Name));
    }
}
