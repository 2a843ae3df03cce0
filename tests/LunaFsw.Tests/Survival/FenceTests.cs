using LunaFsw.Campaigns.Generation;
using LunaFsw.Flight;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Cases;

namespace LunaFsw.Tests.Survival;

/// <summary>Guidance laws that go wrong stand in for whatever takes a vehicle off its course.</summary>
public sealed class FenceTests
{
    [Fact]
    public void A_vehicle_that_leaves_its_course_turns_back()
    {
        var flight = Fly("", new Pushing(new(0, 0.5, 0)));

        Assert.Equal(["off-course", "divert-return"], Alarms(flight));
        Assert.Equal(Outcome.Aborted, flight.Outcome);
        Assert.InRange(flight.Touchdown!.MissM, 0, 2);
    }

    [Fact]
    public void One_that_gets_no_further_turns_back()
    {
        var flight = Fly("", new Dawdling());

        Assert.Equal(["no-progress", "divert-return"], Alarms(flight));
        Assert.Equal(Outcome.Aborted, flight.Outcome);
    }

    [Fact]
    public void A_long_dwell_and_a_crawl_are_progress()
    {
        var mission = Read("limits = { lateral_speed_mps = 0.02 }") with
        {
            Waypoints = [new(new(0, 0, 3), DwellS: 40), new(new(0.8, 0, 3), DwellS: 1), new(new(0.8, 0, 0), Land: true)],
        };

        Assert.Equal(Outcome.Landed, Simulator.Summarise(mission, new(1, Disperse: true)).Outcome);
    }

    [Theory]
    [InlineData("radius_m = 10.5", 0.2, 0)]
    [InlineData("ceiling_m = 6.5", 0, 0.3)]
    public void Outside_a_stated_fence_it_lands(string bound, double eastMps2, double upMps2)
    {
        var flight = Fly($"fence = {{ {bound} }}", new Overshooting(new(eastMps2 * 10, 0, upMps2 * 5)));

        Assert.Equal(["outside-fence", "divert-land-now"], Alarms(flight));
        Assert.Equal(Outcome.Aborted, flight.Outcome);
    }

    [Fact]
    public void For_range_safety_every_valve_shuts_outside_it()
    {
        var mission = Read("fence = { radius_m = 10.5, shut_valves = true }");
        var options = new SimulationOptions { Modules = new() { GuidanceLaw = _ => new Overshooting(new(2, 0, 0)) } };

        var flight = Simulator.Fly(mission, options);

        var crossedS = flight.Estimates.First(row => row.Status.PositionM.Horizontal.Length > 10.5).TS;
        Assert.InRange(flight.ValveEdges[^1].TS - crossedS, 0, 0.3);
        Assert.All(flight.ValveEdges.GroupBy(edge => edge.Valve), valve => Assert.False(valve.Last().Open));
        Assert.Contains("as fence.shut_valves asks", flight.Summary.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_floor_at_the_pads_own_height_stops_no_flight() =>
        Assert.Equal(Outcome.Landed, Simulator.Summarise(Read("fence = { floor_m = 0, shut_valves = true }"), new(1, true)).Outcome);

    [Fact]
    public void A_tumble_is_named()
    {
        var options = new SimulationOptions { Modules = new() { AttitudeController = _ => new Tipping() } };

        Assert.Contains("attitude-lost", Alarms(Simulator.Summarise(Read(""), options)));
    }

    [Fact]
    public void An_estimate_that_drifts_too_fast_to_land_on_brings_the_vehicle_down_early()
    {
        var hover = Read("") with { Vehicle = new Case("hobby-imu").Mission.Vehicle };

        var flight = Simulator.Summarise(hover with { Waypoints = [new(new(0, 0, 6), DwellS: 130), new(default, Land: true)] }, new());

        Assert.Equal(["estimate-uncertain", "divert-land-now"], Alarms(flight).Take(2));
    }

    [Fact]
    public void A_vehicle_unlike_its_file_is_reported_as_it_strays_and_never_gets_far_outside_the_fence()
    {
        var flights = WrongFile.All.SelectMany(wrong => Enumerable.Range(1, wrong.Lag > 3 ? 16 : 4)
            .Select(seed => RandomCase.Draw(4 * (ulong)seed + 2))
            .Select(drawn => wrong.Fly(MissionReader.Parse(drawn.Sources), drawn.Options))).ToArray();

        Assert.Contains(flights, flight => flight.StrayedS is not null);
        Assert.Contains(flights, flight => Alarms(flight.Summary).Contains("fly-away"));
        Assert.All(flights, flight => Assert.InRange(flight.LateS ?? 0, double.MinValue, WrongFile.MostLateS));
        Assert.All(flights, flight => Assert.InRange(flight.OutsideFenceM, 0, WrongFile.MostOutsideM));
    }

    [Fact]
    public void One_that_takes_its_jets_for_closed_is_not_led_away_by_an_arc()
    {
        var drawn = RandomCase.Draw(81);

        var flight = WrongFile.All[^1].Fly(MissionReader.Parse(drawn.Sources), drawn.Options);

        Assert.Contains("jet-stuck-closed", Alarms(flight.Summary));
        Assert.InRange(flight.OutsideFenceM, 0, WrongFile.MostOutsideM);
    }

    private static Mission Read(string tables) => MissionReader.Parse(new MissionSources("dash.toml", $$"""
        vehicle = "lunadrone"
        site = { gravity_mps2 = 1.62 }
        {{tables}}
        waypoints = [
          { east_m = 0, north_m = 0, up_m = 6 },
          { east_m = 10, north_m = 0, up_m = 6, dwell_s = 6 },
          { east_m = 10, north_m = 0, up_m = 0, land = true },
        ]
        """, VehicleReader.BuiltInName, VehicleReader.BuiltInText)).With(imu => imu with { AlignS = 5 });

    private static FlightSummary Fly(string tables, IGuidanceLaw law) =>
        Simulator.Summarise(Read(tables), new() { Modules = new() { GuidanceLaw = _ => law } });

    private static string[] Alarms(FlightSummary flight) =>
    [
        .. flight.Events.Select(raised => raised.Name).Where(name => name.StartsWith("divert-", StringComparison.Ordinal)
            || Enum.TryParse<Signals.Condition>(name.Replace("-", "", StringComparison.Ordinal), ignoreCase: true, out _)),
    ];

    /// <summary>Accelerates sideways, whatever the leg wants there.</summary>
    private sealed class Pushing(Vec3 pushMps2) : IGuidanceLaw
    {
        public Vec3 Guide(in VehicleState state, in GuidanceTarget target) =>
            state.PositionM.Z < 3 ? target.DefaultAccelerationMps2 : pushMps2 with { Z = target.DefaultAccelerationMps2.Z };
    }

    /// <summary>Flies to a point beside each waypoint but the first.</summary>
    private sealed class Overshooting(Vec3 offsetM) : IGuidanceLaw
    {
        public Vec3 Guide(in VehicleState state, in GuidanceTarget target) => target.ToM.X == 0
            ? target.DefaultAccelerationMps2
            : ((target.ToM + offsetM - state.PositionM).Limited(3) * 0.5 - state.VelocityMps) * 0.8;
    }

    /// <summary>Holds the start of the second leg.</summary>
    private sealed class Dawdling : IGuidanceLaw
    {
        public Vec3 Guide(in VehicleState state, in GuidanceTarget target) =>
            target.ToM.X == 0 ? target.DefaultAccelerationMps2 : (target.FromM - state.PositionM) * 0.25 - state.VelocityMps;
    }

    private sealed class Tipping : IAttitudeController
    {
        public Vec3 Steer(in VehicleState state, in AttitudeTarget target) =>
            state.PositionM.Z < 5 ? (target.ErrorRad * 3 - target.PredictedRateRadps) / target.MinPulseS : Vec3.UnitX * 10;
    }
}
