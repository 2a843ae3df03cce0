using LunaFsw.Campaigns.Generation;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Forecasting;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Cases;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Simulation.Forecasting;

/// <summary>The forecast against the plant's truth. Twelve flights give a root mean square to about 15 %.</summary>
public sealed class ForecastTests
{
    private const int Flights = 12;

    /// <summary>The vertical forecast is a worst case. Slow valves spread the touchdowns, so more flights are needed to near it.</summary>
    private const int SlowValveFlights = 36;

    [Theory]
    [InlineData("hobby IMU")]
    [InlineData("one IMU, as built")]
    [InlineData("two IMUs and a carousel, as built")]
    [InlineData("turned about")]
    [InlineData("slow valves on Earth", SlowValveFlights)]
    public void Dispersed_flights_bear_the_forecast_out(string which, int count = Flights)
    {
        var mission = Named(which);
        var plan = Planner.Plan(mission);
        var forecast = Forecast.Of(mission, plan)!;
        var (landing, flights) = (forecast.Landings[^1], Enumerable.Range(1, count).Select(seed => Fly(mission, plan, seed)).ToArray());

        Within(2, "drift", landing.Drift.PositionM, Rms(flights.Select(flight => flight.DriftM)));
        Within(2, "drift of speed", landing.Drift.SpeedMps, Rms(flights.Select(flight => flight.DriftMps)));
        Within(2.5, "sideways", landing.SidewaysMps, Rms(flights.Select(flight => flight.Summary.Touchdown!.HorizontalMps)));
        Within(1.3, "vertical", landing.VerticalMps, flights.Max(flight => flight.Summary.Touchdown!.VerticalMps));
        Within(1.15, "propellant", forecast.Burn.PropellantKg, flights.Average(flight => flight.Summary.PropellantUsedKg));
        Within(1.15, "time", forecast.Burn.TimeS, flights.Average(flight => flight.Summary.FlightTimeS));
        Within(2.5, "limit cycle", forecast.Handling.RateRippleRadps, flights.Average(flight => flight.HoverRadps));
        Assert.InRange(flights.Max(flight => flight.Summary.PropellantUsedKg), 0, forecast.Burn.SafeTankKg);
    }

    [Fact]
    public void The_least_tank_that_is_not_warned_of_finishes_nine_missions_in_ten_and_loses_none()
    {
        Outcome[] outcomes = [.. Enumerable.Range(1, Flights).Select(seed => OnTheLeastTank(RandomCase.Draw((ulong)seed)))];

        Assert.DoesNotContain(Outcome.Crashed, outcomes);
        Assert.InRange(outcomes.Count(outcome => outcome == Outcome.Landed), Flights - 1, Flights);
    }

    private static Outcome OnTheLeastTank(RandomCase drawn)
    {
        var mission = MissionReader.Parse(drawn.Sources);
        var plan = Planner.Plan(mission);
        var leastKg = Math.Max(Forecast.Of(mission, plan)!.Burn.SafeTankKg, plan.NeededKg);

        Assert.False(IsToldOf(1.01 * leastKg));
        Assert.True(IsToldOf(0.99 * leastKg));
        return Simulator.Summarise(WithTank(1.01 * leastKg), drawn.Options).Outcome;

        Mission WithTank(double kg) => mission with { Vehicle = mission.Vehicle with { PropellantKg = kg } };

        bool IsToldOf(double kg) => GroundPlanner.Plan(WithTank(kg)) is var told
            && told.Warnings.Concat(told.Refusals).Any(said => said.Contains("propellant_kg = "));
    }

    private static Mission Named(string which)
    {
        var (ideal, built) = (Examples.ReferenceSortie, Examples.Load("as-built-sortie.toml"));
        var mission = which switch
        {
            "hobby IMU" => new Case("hobby-imu").Mission,
            "one IMU, as built" => ideal with { Vehicle = ideal.Vehicle with { AsBuilt = built.Vehicle.AsBuilt } },
            "two IMUs and a carousel, as built" => built,
            "turned about" => ideal,
            _ => new Case("slow-valves").Mission,
        };
        var (vehicle, headingDeg) = (mission.Vehicle, which == "turned about" ? 270 : (double?)null);
        return mission with
        {
            Vehicle = vehicle with { Imu = Hurried(vehicle.Imu), Imu2 = vehicle.Imu2 is null ? null : Hurried(vehicle.Imu2) },
            Waypoints = [At(0, 0, 5), At(10, 0, 5, dwellS: 6) with { HeadingDeg = headingDeg }, LandAt(10, 0)],
        };

        // A short alignment makes the flights quick, and their drift large enough to measure.
        static ImuSpec Hurried(ImuSpec imu) => imu with { AlignS = 5 };
    }

    /// <returns>The errors of navigation just before touchdown, and the greatest rate of tilt in the last two seconds of hover.</returns>
    private static (FlightSummary Summary, double DriftM, double DriftMps, double HoverRadps) Fly(
        Mission mission, FlightPlan plan, int seed)
    {
        using var sortie = new Sortie(mission, plan, new((ulong)seed, Disperse: true));
        (double driftM, double driftMps, var ratesRadps) = (0, 0, new List<double>());
        var summary = Simulator.Summarise(sortie, world =>
        {
            var (truth, status) = (world.State, sortie.Computer.Status);
            if (status.ThrustMode == ThrustMode.FinalDescent && world.TouchdownCount == 0)
            {
                driftM = (truth.PositionM - status.PositionM).Horizontal.Length;
                driftMps = (truth.VelocityMps - status.VelocityMps).Horizontal.Length;
            }

            ratesRadps.AddRange(status.ThrustMode == ThrustMode.Hover ? [truth.RateRadps.Horizontal.Length] : []);
        });
        Assert.True(summary.Outcome == Outcome.Landed, summary.Reason);
        return (summary, driftM, driftMps, ratesRadps.TakeLast(20).Max());
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    private static void Within(double factor, string figure, double predicted, double flown)
    {
        TestContext.Current.TestOutputHelper?.WriteLine($"{figure}: {predicted:G3} predicted, {flown:G3} flown");
        Assert.True(flown < factor * predicted && predicted < factor * flown, $"{figure}: {predicted:G3} predicted, {flown:G3} flown");
    }
}
