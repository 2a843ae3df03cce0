using LunaFsw.Campaigns.Generation;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Simulation;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Survival;

public sealed class StageFailureTests
{
    /// <summary>A climb until 4 s, a cruise until 10 s, and a landing.</summary>
    private static readonly Mission Dash = Hop.Mission with { Waypoints = [At(0, 0, 4), At(12, 4, 4), LandAt(12, 4)] };

    [Theory]
    [InlineData("Estimation", "_estimate.State.", "estimate-invalid")]
    [InlineData("Estimation", "_navigator._strapdown._imu.", "estimate-invalid")]
    [InlineData("Estimation", "_estimate.Propulsion.Residual.", "estimate-invalid")]
    [InlineData("Guidance", "_demand.Thrust.", "stage-failed")]
    [InlineData("Guidance", "_line._hold.", "stage-failed")]
    [InlineData("Control", "_commands.", "stage-failed")]
    [InlineData("Control", "_engine._modulator.OwedMs", "stage-failed")]
    public void A_NaN_in_a_stage_is_answered_at_once_and_the_vehicle_lands_whole(string stage, string path, string condition)
    {
        var flights = Poisoned(Enum.Parse<FlightStage>(stage), path);

        // A number that is written afresh before anything reads it does no harm.
        Assert.Contains(flights, flight => Names(flight.Summary).Contains(condition));
        Assert.All(flights, flight =>
        {
            var raised = flight.Summary.Events.FirstOrDefault(raised => raised.Name == condition);
            var expected = raised is null ? Outcome.Landed : Outcome.Aborted;
            Assert.True(flight.Summary.Outcome == expected, $"{flight.Path}: {flight.Summary.Reason}");
            Assert.InRange(raised?.TS ?? flight.AtS, flight.AtS, flight.AtS + 0.25);
        });
    }

    /// <summary>Every twelfth number, or each of them in the wide sweep.</summary>
    [Fact]
    public void No_NaN_anywhere_in_the_core_costs_the_vehicle()
    {
        var flights = Enum.GetValues<FlightStage>().SelectMany(stage => Poisoned(stage, "", stride: Timeline.IsWide ? 1 : 12)).ToArray();

        Assert.InRange(flights.Count(flight => flight.Summary.Outcome == Outcome.Aborted), 5, int.MaxValue);
        Assert.Empty(flights.Where(flight => flight.Summary.Outcome == Outcome.Crashed).Select(flight => $"{flight.Path} at {flight.AtS}"));
        TestContext.Current.SendDiagnosticMessage(string.Join(", ", flights.CountBy(flight => flight.Summary.Outcome)));
    }

    [Theory]
    [InlineData("Estimation", "_vehicle", "estimate-invalid")]
    [InlineData("Fdir", "_valves", "stage-failed")]
    [InlineData("Guidance", "_envelope", "stage-failed")]
    [InlineData("Control", "_engine", "stage-failed")]
    public void So_is_an_exception(string stage, string part, string condition)
    {
        Exception? defect = null;
        var flight = Fly(Dash, seed: 1, sortie =>
        {
            defect = sortie.Computer.Defect;
            When(sortie, 6, () => Poison.Remove(sortie.Computer, Enum.Parse<FlightStage>(stage), part));
        });

        Assert.IsType<NullReferenceException>(defect);
        Assert.Equal(Outcome.Aborted, flight.Outcome);
        Assert.InRange(flight.Events.Single(raised => raised.Name == condition).TS, 6, 6.05);
    }

    [Fact]
    public void A_spare_estimator_goes_on_with_two_IMUs_as_built()
    {
        var mission = Dash with { Vehicle = Hop.Of(Examples.Load("as-built-sortie.toml").Vehicle).Vehicle };

        var flight = Fly(mission, seed: 2, SpoilAt(11, FlightStage.Estimation, "_navigator._strapdown.BodyToSite"));

        Assert.True(flight.Outcome == Outcome.Aborted, flight.Reason);
        Assert.Contains("estimate-invalid", Names(flight));
    }

    [Fact]
    public void A_spare_that_fails_too_has_every_valve_shut()
    {
        var flight = Fly(Dash, seed: 1, sortie =>
        {
            When(sortie, 6, () => Spoil(sortie, FlightStage.Guidance, "_line._hold._trimMps2"));
            When(sortie, 7, () => Spoil(sortie, FlightStage.Guidance, "_line._hold._trimMps2"));
            When(sortie, 7.2, () => Assert.Equal(0u, sortie.World.ValveLines));
        });

        Assert.Contains("The spare guidance stage failed too", flight.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Failing_over_allocates_nothing()
    {
        using var sortie = new Sortie(Dash, Planner.Plan(Dash), new());
        sortie.FlyUntil(status => status.Leg == 1);
        Spoil(sortie, FlightStage.Estimation, "_navigator._strapdown.VelocityMps");
        Spoil(sortie, FlightStage.Guidance, "_line._hold._trimMps2");
        Spoil(sortie, FlightStage.Control, "_engine._modulator.OwedMs");

        Assert.Equal(0, sortie.BytesAllocatedOnBoardToTheEnd());
        Assert.Equal(Outcome.Aborted, sortie.Referee.Summarise().Outcome);
    }

    [Fact]
    public void An_exception_in_the_cameras_task_costs_only_the_pictures()
    {
        var camera = Examples.Load("lava-tube.toml").Vehicle.Camera;
        var mission = Dash with
        {
            Vehicle = Dash.Vehicle with { Camera = camera },
            Waypoints = [At(0, 0, 4) with { Photos = 1 }, At(12, 4, 4) with { Photos = 2 }, LandAt(12, 4)],
        };

        var flight = Fly(mission, seed: 1, sortie =>
            When(sortie, 8, () => Poison.Remove(sortie.Computer, FlightStage.Payload, "<events>P")));

        Assert.True(flight.Outcome == Outcome.Landed, flight.Reason);
        Assert.Single(Names(flight), "photo-triggered");
        Assert.Contains("payload-failed", Names(flight));
    }

    [Fact]
    public void On_the_pad_a_NaN_refuses_the_launch_and_an_exception_goes_to_the_host()
    {
        var flight = Fly(Dash, seed: 1, SpoilAt(-3, FlightStage.Estimation, "_navigator._strapdown.PositionM"));

        Assert.Equal(Outcome.Refused, flight.Outcome);
        Assert.Contains("estimate-valid", flight.Reason, StringComparison.Ordinal);
        Assert.Throws<NullReferenceException>(() =>
            Fly(Dash, seed: 1, sortie => When(sortie, -3, () => Poison.Remove(sortie.Computer, FlightStage.Estimation, "_vehicle"))));
    }

    [Fact]
    public void A_touchdown_that_the_detector_misses_is_found_by_the_descent_having_stopped()
    {
        var flight = Fly(Hop.Mission, seed: 1, sortie =>
        {
            if (sortie.World.TimeUs % 10_000 == 0 && sortie.World.Contact && sortie.Computer.Status.ThrustMode == ThrustMode.FinalDescent)
            {
                Spoil(sortie, FlightStage.Supervision, "_touchdown._stoppedMps");
            }
        });

        Assert.True(flight.Outcome == Outcome.Landed, flight.Reason);
    }

    private static IEnumerable<string> Names(FlightSummary flight) => flight.Events.Select(raised => raised.Name);

    private static FlightSummary Fly(Mission mission, ulong seed, Action<Sortie> tamper) =>
        WatchedFlight.Fly(mission, new(seed, Disperse: true), tamper).Summary;

    private static void When(Sortie sortie, double timeS, Action act) =>
        (sortie.World.TimeUs == sortie.Countdown.LaunchUs + (long)Math.Round(timeS * 1000) * 1000 ? act : null)?.Invoke();

    private static Action<Sortie> SpoilAt(double timeS, FlightStage stage, string path) =>
        sortie => When(sortie, timeS, () => Spoil(sortie, stage, path));

    private static void Spoil(Sortie sortie, FlightStage stage, string path) =>
        Poison.NaNs(sortie.Computer, stage).Single(poison => poison.Path == path).Apply();

    /// <summary>One flight for each number under this path, at times and phases of the schedule that differ.</summary>
    private static List<(string Path, double AtS, FlightSummary Summary)> Poisoned(FlightStage stage, string path, int stride = 1)
    {
        using var unflown = new Sortie(Dash, Planner.Plan(Dash), new());
        return
        [
            .. Poison.NaNs(unflown.Computer, stage).Where(poison => poison.Path.StartsWith(path, StringComparison.Ordinal))
                .Select((poison, index) => (poison.Path, AtS: 1.003 + index * 2.117 % 8))
                .Where((_, index) => index % stride == 0)
                .Select(one => (one.Path, one.AtS, Fly(Dash, seed: 1, SpoilAt(one.AtS, stage, one.Path)))),
        ];
    }
}
