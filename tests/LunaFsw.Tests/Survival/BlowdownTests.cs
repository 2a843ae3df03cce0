using LunaFsw.Flight;
using LunaFsw.Flight.Estimation.Propulsion;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Plant;
using LunaFsw.Tests.Simulation;

namespace LunaFsw.Tests.Survival;

public sealed class BlowdownTests
{
    private static readonly Mission Mission = Examples.Load("blowdown-sortie.toml");

    [Fact]
    public void The_plants_pressure_thrust_and_flow_follow_the_gas_law()
    {
        using var bench = new Bench(Mission.Vehicle, Bench.Weightless).ReleaseHigh().Open("main", "isolation").Run(60_000);
        var before = bench.State;
        var share = GasLaw(15 - before.MassKg);
        Assert.InRange(share, 0.6, 0.7);
        Assert.Equal(22 * share, bench.World.TankPressureBar, 1e-6);

        var after = bench.Run(1).State;
        Assert.Equal(60 * share, (after.VelocityMps - before.VelocityMps).Length * 1000 * before.MassKg, 1e-3);
        Assert.Equal(60 * share, (before.MassKg - after.MassKg) * 1000 * Mission.Vehicle.ExhaustSpeedMps, 1e-3);
    }

    [Theory]
    [InlineData(0.95, 0.95)]
    [InlineData(0.0, 0.8)]
    [InlineData(null, 1.0)]
    public void The_gauge_trims_the_gas_law_within_bounds_and_the_trim_outlasts_it(double? gaugeShare, double trim)
    {
        var (feed, tank) = (new FeedEstimator(Mission.Vehicle.Feed.Blowdown!, 22), Gauge.Unheard);
        for (var timeUs = 0; timeUs < 10_000_000; timeUs += 50_000)
        {
            tank = gaugeShare is { } read ? new(read * 22 * GasLaw(1), timeUs) : tank;
            feed.Update(1, tank);
        }

        feed.Update(2, tank);
        Assert.Equal(trim * GasLaw(2), feed.Share, 1e-4);
    }

    [Fact]
    public void A_braking_distance_allows_for_the_thrust_lost_on_the_way()
    {
        double massKg = 14, speedMps = 15, distanceM = 0;
        var capability = Capability.Of(Mission, massKg);
        var (quickM, pieceM) = (capability.Hardest(Vec3.UnitZ).StoppingDistanceM(15), Ramp.Brake(capability, -Vec3.UnitZ, 15).DistanceM);
        for (; speedMps > 0; distanceM += speedMps * 1e-4)
        {
            var thrustN = 60 * GasLaw(15 - massKg);
            speedMps -= (thrustN / massKg - 1.62) * 1e-4;
            massKg -= thrustN / Mission.Vehicle.ExhaustSpeedMps * 1e-4;
        }

        Assert.InRange(quickM / distanceM, 1, 1.005);
        Assert.Equal(1, pieceM / distanceM, 0.002);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.9)]
    [InlineData(1.1)]
    public void A_vehicle_whose_thrust_fades_too_far_is_refused(double gasVolumeL)
    {
        var feed = Mission.Vehicle.Feed with { Blowdown = new(gasVolumeL, 1.2, 1.4) };

        var plan = Planner.Plan(Mission with { Vehicle = Mission.Vehicle with { Feed = feed } });
        Assert.Contains(plan.Refusals, refusal => refusal.Contains("cannot hover and stop to the end", StringComparison.Ordinal));
    }

    [Fact]
    public void Sixty_dispersed_flights_lose_three_tenths_of_their_thrust_and_raise_no_condition()
    {
        var alarms = Enum.GetValues<Condition>().Select(condition => condition.Kebab()).Append("contact-denied").ToHashSet();

        Assert.True(GasLaw(Planner.Plan(Mission).PropellantKg) < 0.7);
        Assert.Empty(Enumerable.Range(1, 60).AsParallel().Where(seed =>
            Simulator.Summarise(Mission, new((ulong)seed, Disperse: true)) is var flight
            && (flight.Outcome != Outcome.Landed || flight.Events.Any(raised => alarms.Contains(raised.Name)))));
    }

    [Theory]
    [InlineData("ValveStuckOpen", "main", 0, "main-stuck-open")]
    [InlineData("ValveStuckOpen", "acs2", 0, "jet-stuck-open")]
    [InlineData("ValveStuckClosed", "acs3", 0, "jet-stuck-closed")]
    [InlineData("ThrustLoss", "main", 0.15, "engine-weak")]
    public void A_fault_is_found_and_survived_at_any_pressure(string kind, string target, double value, string condition) =>
        Assert.All([20, 42, 75, 95], atS => new Timeline(
                Mission, (ulong)atS, [new Fault(Enum.Parse<FaultKind>(kind), atS, null, target, value)], isReplayed: atS == 75)
            .Within(25, condition).Ends(Outcome.Aborted, Outcome.Landed));

    [Fact]
    public void Following_the_feed_allocates_nothing()
    {
        using var sortie = new Sortie(Mission, Planner.Plan(Mission), new());
        sortie.FlyUntil(status => status.Mode == FlightMode.Armed);

        Assert.Equal(0, sortie.BytesAllocatedOnBoardToTheEnd());
    }

    private static double GasLaw(double burntKg) => Math.Pow(3.6 / (3.6 + burntKg / 1.4), 1.2);
}
