using LunaFsw.Campaigns.Generation;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Campaigns;

public sealed class RandomCaseTests
{
    [Fact]
    public void A_seed_gives_one_case_and_another_seed_another()
    {
        Assert.Equal(RandomCase.Draw(7), RandomCase.Draw(7));
        Assert.NotEqual(RandomCase.Draw(7).VehicleText, RandomCase.Draw(11).VehicleText);
    }

    [Fact]
    public void None_crashes_and_nearly_all_land()
    {
        (ulong Seed, FlightSummary Summary)[] flights =
            [.. Enumerable.Range(1, 32).Select(seed => ((ulong)seed, RandomCase.Draw((ulong)seed).Fly()))];
        var story = string.Join('\n', flights.Where(flight => flight.Summary.Outcome != Outcome.Landed)
            .Select(flight => $"Seed {flight.Seed}: {flight.Summary.Reason}"));

        Assert.True(flights.All(flight => flight.Summary.Outcome != Outcome.Crashed), story);
        Assert.True(flights.Count(flight => flight.Summary.Outcome == Outcome.Landed) >= 0.96 * flights.Length, story);
    }

    [Theory]
    [InlineData(510, "coarse jets that hold yaw only in couples")]
    [InlineData(768, "a lift-off after standing has moved the estimate by metres")]
    [InlineData(990, "a jet check amid opposed pulses")]
    [InlineData(3070, "side jets that push as they steer")]
    [InlineData(4281, "slosh during the jet check")]
    [InlineData(4318, "a strong, slow engine that brakes out of a fall")]
    public void A_hard_kind_lands_well_inside_its_limits(ulong seed, string kind)
    {
        var drawn = RandomCase.Draw(seed);
        var (flight, limits) = (drawn.Fly(), MissionReader.Parse(drawn.Sources).Vehicle.TouchdownLimits);

        Assert.True(flight.Outcome == Outcome.Landed, $"{kind}: {flight.Reason}");
        Assert.InRange(flight.Touchdown!.VerticalMps, 0, 0.6 * limits.VerticalMps);
        Assert.InRange(flight.Touchdown.HorizontalMps, 0, 0.6 * limits.HorizontalMps);
    }

    [Fact]
    public void The_files_are_well_formed_and_reach_the_ends_of_every_range()
    {
        Mission[] missions = [.. Enumerable.Range(1, 200).Select(seed => MissionReader.Parse(RandomCase.Draw((ulong)seed).Sources))];

        Spans(mission => mission.Vehicle.WetMassKg, 4, 80);
        Spans(mission => mission.Site.GravityMps2, 0.28, 9.81);
        Spans(mission => mission.Vehicle.Main.ThrustN / (mission.Vehicle.WetMassKg * mission.Site.GravityMps2), 1.3, 3.5);
        Spans(mission => mission.Vehicle.ThrustLagMs, 5, 80);
        Spans(mission => mission.Vehicle.Valves.MinOnMs, 5, 60);
        Spans(mission => mission.Vehicle.Thrusters.Count, 5, 13);
        IsSometimes(mission => mission.IsFuelOptimal);
        IsSometimes(mission => mission.Turns);
        IsSometimes(mission => mission.Vehicle.JetValve != mission.Vehicle.MainValve);
        IsSometimes(mission => mission.Vehicle.Feed.Blowdown is null);
        IsSometimes(mission => mission.Vehicle.Slosh is null);
        IsSometimes(mission => mission.Vehicle.AsBuilt == AsBuilt.Ideal);
        IsSometimes(mission => mission.Waypoints.Count(waypoint => waypoint.Land) > 1);

        void Spans(Func<Mission, double> figure, double low, double high)
        {
            Assert.InRange(missions.Min(figure), 0.999 * low, low + 0.05 * (high - low));
            Assert.InRange(missions.Max(figure), high - 0.05 * (high - low), 1.001 * high);
        }

        void IsSometimes(Func<Mission, bool> trait) => Assert.InRange(missions.Count(trait), 10, missions.Length - 10);
    }
}
