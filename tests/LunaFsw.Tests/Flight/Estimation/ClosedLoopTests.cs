using LunaFsw.Avionics;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Sites;
using LunaFsw.Plant;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Flight.Estimation;

/// <summary>The navigation as it flies: behind the real drivers, steering the plant.</summary>
public sealed class ClosedLoopTests
{
    private const int Sorties = 40;

    private static readonly Mission Reference = Examples.ReferenceSortie;

    [Fact]
    public void The_filters_errors_agree_with_its_own_covariance_over_many_seeds()
    {
        var flights = Enumerable.Range(1, Sorties).AsParallel().AsOrdered()
            .Select(seed => Checkpoints(Simulator.Fly(Reference, new((ulong)seed, Disperse: true))))
            .ToArray();

        List<Action> checks = [];
        for (var point = 0; point < Reference.Waypoints.Count; point++)
        {
            var at = $"waypoint {point + 1} ({flights[0][point].Truth.TS:F0} s)";

            // The filter allows for slopes and the plant has none, so from the pit's floor on it errs less than it fears.
            var upCaution = point < 2 ? 1 : 2;
            Consistency position = new($"{at} position", upCaution), velocity = new($"{at} velocity", upCaution);
            Consistency attitude = new($"{at} attitude");
            foreach (var (truth, estimate) in flights.Select(flight => flight[point]))
            {
                position.Add(truth.PositionM - estimate.PositionM, estimate.PositionSigmaM);
                velocity.Add(truth.VelocityMps - estimate.VelocityMps, estimate.VelocitySigmaMps);
                attitude.Add((truth.BodyToSite * estimate.BodyToSite.Inverse).ToRotationVector(), estimate.AttitudeSigmaRad);
            }

            checks.AddRange([position.AssertChiSquare, velocity.AssertChiSquare, attitude.AssertChiSquare]);
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"position sigma at touchdown: {flights[0][^1].Estimate.PositionSigmaM}");
        Assert.Multiple([.. checks]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Crossing_the_rim_does_not_move_the_altitude_estimate(ulong seed)
    {
        var flight = Simulator.Fly(Reference, new(seed, Disperse: true));
        var crossings = flight.Truth.Zip(flight.Estimates, (truth, estimate) => (Truth: truth, estimate.Status))
            .Where(row => Math.Abs(Reference.Site.Pit!.InsideRimM(row.Truth.PositionM)) < 25)
            .GroupBy(row => row.Status.Leg)
            .ToArray();

        Assert.Equal(2, crossings.Length);
        Assert.Contains(flight.Summary.Events, raised => raised.Name == "ground-out-of-range");
        foreach (var crossing in crossings)
        {
            Assert.InRange(crossing.Min(row => row.Status.HeightAboveGroundM), 28, 32);
            Assert.InRange(crossing.Max(row => row.Status.HeightAboveGroundM), 135, 139);

            // Drift goes on through the four seconds of a crossing; what must not be there is a step.
            double[] errorsM = [.. crossing.Select(row => row.Truth.PositionM.Z - row.Status.PositionM.Z)];
            Assert.InRange(errorsM.Zip(errorsM.Skip(1), (before, after) => Math.Abs(after - before)).Max(), 0, 0.02);
            Assert.InRange(errorsM.Max() - errorsM.Min(), 0, 0.25);
        }
    }

    [Theory]
    [InlineData(25)]
    [InlineData(35)]
    [InlineData(45)]
    [InlineData(55)]
    public void It_lands_softly_on_a_floor_that_is_not_where_the_mission_says(double trueDepthM)
    {
        var mission = Reference with
        {
            Site = new(1.62, new Pit(100, 0, 100, 40)),
            Waypoints = [At(0, 0, 15), At(100, 0, 15), LandAt(100, 0, -40)],
        };
        var world = new World(mission with { Site = new(1.62, new Pit(100, 0, 100, trueDepthM)) }, seed: 1, disperse: true);

        var estimate = FlyToLanding(mission, world);

        Assert.Equal((Wreck.None, 1), (world.Wreck, world.TouchdownCount));
        Assert.InRange(-world.LastTouchdown.VelocityMps.Z, 0, 1.0);
        Assert.Equal(-trueDepthM, world.State.PositionM.Z, 0.1);
        Assert.Equal(-trueDepthM, estimate.PositionM.Z, 0.5);
    }

    /// <summary>As each waypoint is left, and for the last, just before the feet touch.</summary>
    private static (TruthRow Truth, FlightStatus Estimate)[] Checkpoints(FlightRecord flight)
    {
        Assert.True(flight.Summary.Outcome == Outcome.Landed, $"Seed {flight.Options.Seed}: {flight.Summary.Reason}");
        double[] flownS = [.. flight.Summary.Events.Where(raised => raised.Name == "waypoint-flown").Select(raised => raised.TS)];
        var touchS = flight.Truth.First(row => row.TS > flownS[^2] && row.Contact).TS;
        return [.. flownS[..^1].Append(touchS).Select(timeS => flight.Truth.TakeWhile(row => row.TS < timeS).Count() - 1)
            .Select(row => (flight.Truth[row], flight.Estimates[row].Status))];
    }

    /// <summary>The flight software is given the mission, and the world need not be as that says.</summary>
    private static FlightStatus FlyToLanding(Mission mission, World world)
    {
        var countdown = new Countdown(mission);
        using var avionics = new SimulatedAvionics(mission, Planner.Plan(mission), world, timer: null);
        while (avionics.Computer.Status.Mode != FlightMode.Landed && world.Wreck == Wreck.None)
        {
            Assert.True(countdown.SecondsAt(world.TimeUs) < 300, "It never landed.");
            avionics.ServeWorkers();
            avionics.Loop.RunFrame(world.TimeUs, countdown.CommandAt(world.TimeUs));
            world.Step();
        }

        return avionics.Computer.Status;
    }
}
