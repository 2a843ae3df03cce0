using System.Globalization;
using System.Text.RegularExpressions;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class HandlingChecksTests
{
    /// <summary>LuNaDrone with six times the thrust, for a hop on Earth.</summary>
    private static readonly Mission OnEarth = Through(Air(0, 0, 6), Home) with
    {
        Site = new(9.81),
        Vehicle = WithThrusts(each => 6 * each.ThrustN),
    };

    [Theory]
    [InlineData(0.35, "may not")]
    [InlineData(0.2, "cannot")]
    public void Weak_jets_are_told_of_with_the_thrust_that_would_do(double jetN, string verdict)
    {
        var said = TheFinding(WithJets(jetN), verdict);

        Assert.StartsWith($"The vehicle {verdict} keep upright at full thrust: its control margin is", said);
        var advisedN = Advised(said, "each jet's thrust_n");
        AssertSound(WithJets(advisedN));
        Assert.NotEmpty(Planner.Plan(WithJets(0.8 * advisedN)).Warnings);

        static Mission WithJets(double thrustN) => FlownBy(WithThrusts(each => each.Name == Vehicle.MainName ? each.ThrustN : thrustN));
    }

    [Theory]
    [InlineData(130, "may not")]
    [InlineData(200, "cannot")]
    public void A_slow_engine_on_Earth_is_told_of_with_the_lag_that_would_do(double lagMs, string verdict)
    {
        var said = TheFinding(OnEarth with { Vehicle = OnEarth.Vehicle with { ThrustLagMs = lagMs } }, verdict);

        Assert.StartsWith($"The vehicle {verdict} stop a descent in time", said);
        AssertSound(OnEarth with { Vehicle = OnEarth.Vehicle with { ThrustLagMs = Advised(said, "valves.thrust_lag_ms") } });
    }

    [Fact]
    public void Pulses_too_long_for_the_legs_are_refused_with_the_pulse_that_would_do()
    {
        var said = Assert.Single(Planner.Plan(WithPulses(150)).Refusals);

        Assert.StartsWith("The vehicle cannot land softly", said);
        AssertSound(WithPulses(Advised(said, "valves.min_on_ms and min_off_ms")));

        static Mission WithPulses(double ms) => OnEarth with
        {
            Vehicle = OnEarth.Vehicle with { Valves = new(ms, ms, 6, 4), TouchdownLimits = new(1.2, 2, 15) },
        };
    }

    [Fact]
    public void A_tank_that_holds_the_ideal_reserve_but_not_the_real_flight_is_refused_with_the_load_that_would_do()
    {
        var hop = OnEarth with { Limits = new(ReservePercent: 0), Waypoints = [Air(0, 0, 6), Air(5, 0, 6), Air(5, 5, 6), Home] };
        Thruster[] coldGas = [.. hop.Vehicle.Thrusters.Select(each => each == hop.Vehicle.Main ? each : each with { IspS = 40 })];
        hop = hop with { Vehicle = hop.Vehicle with { Thrusters = coldGas, ThrustLagMs = 60 } };

        var plan = Planner.Plan(WithTank(1.001 * Planner.PlanIdeal(hop).NeededKg));

        Assert.True(plan.LacksPropellant);
        var said = Assert.Single(plan.Refusals);
        Assert.StartsWith("The flight is expected to burn", said);
        Assert.True(Planner.Plan(WithTank(Advised(said, "propellant_kg"))).IsFlyable);

        Mission WithTank(double kg) => hop with { Vehicle = hop.Vehicle with { PropellantKg = kg } };
    }

    [Fact]
    public void Legs_that_topple_within_the_tilt_limit_are_warned_of_with_the_span_that_would_do()
    {
        var said = Assert.Single(Planner.Plan(WithSpan(0.08)).Warnings);

        Assert.StartsWith("The vehicle topples at 11.3°", said);
        AssertSound(WithSpan(Advised(said, "legs.span_m")));

        static Mission WithSpan(double spanM) => FlownBy(Reference.Vehicle with { Legs = Reference.Vehicle.Legs with { SpanM = spanM } });
    }

    private static Vehicle WithThrusts(Func<Thruster, double> thrustN) =>
        Reference.Vehicle with { Thrusters = [.. Reference.Vehicle.Thrusters.Select(each => each with { ThrustN = thrustN(each) })] };

    private static string TheFinding(Mission mission, string verdict) =>
        Assert.Single(verdict == "cannot" ? Planner.Plan(mission).Refusals : Planner.Plan(mission).Warnings);

    private static void AssertSound(Mission mission) => Assert.True(Planner.Plan(mission) is { Refusals: [], Warnings: [] });

    private static double Advised(string said, string key) =>
        double.Parse(Regex.Match(said, $@"{Regex.Escape(key)} = (\d+(\.\d+)?)").Groups[1].Value, CultureInfo.InvariantCulture);
}
