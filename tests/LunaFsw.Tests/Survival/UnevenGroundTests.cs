using LunaFsw.Campaigns.Generation;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Sites;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Simulation;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Survival;

public sealed class UnevenGroundTests
{
    /// <summary>Two sigma of the position after these flights.</summary>
    private const double DriftM = 10;

    private static readonly Pit Atlas = new(60, 0, 60, 40);

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_return_goes_back_round_a_hill_that_it_never_saw(bool isFuelOptimal, bool namesMap)
    {
        var mission = Over(At(0, 0, 8), At(80, 0, 8), At(80, 80, 8, dwellS: 30), At(80, 0, 8), At(0, 0, 8), LandAt(0, 0));
        mission = mission with { IsFuelOptimal = isFuelOptimal, Site = mission.Site with { IsUneven = namesMap } };

        var flight = new Flown(mission, new Landform(new(35, 45, 0), 40, 30).UpM, (FlightCommand.Return, atM => atM.Y > 70));

        Assert.InRange(flight.Ends(Outcome.Aborted).Length, 0, DriftM);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_return_keeps_the_height_to_which_rising_ground_forced_the_way_out(bool isFuelOptimal)
    {
        var mission = Over(At(0, 0, 8), At(190, 0, 8, dwellS: 5), At(0, 0, 8), LandAt(0, 0)) with { IsFuelOptimal = isFuelOptimal };

        var flight = new Flown(mission, new Landform(new(110, 0, 0), 12, 90).UpM, (FlightCommand.Return, atM => atM.X > 160));

        Assert.InRange(flight.Ends(Outcome.Aborted).Length, 0, DriftM);
        Assert.InRange(flight.LeastClearanceM(atM => atM.X > 10), 3, 8);
    }

    [Fact]
    public void Terraces_are_rising_ground_and_the_cliff_beyond_them_is_no_fault()
    {
        var mission = Over(At(0, 0, 13), At(180, 0, 13), LandAt(180, 0));

        var flight = new Flown(mission, atM => atM.X < 150 ? 3.2 * Math.Clamp(Math.Floor((atM.X - 40) / 16), 0, 5) : 0);

        flight.Ends(Outcome.Landed);
        Assert.Equal(["ground-rising"], flight.Events("ground-rising", "altimeter-out", "off-course"));
    }

    [Fact]
    public void A_ceiling_that_leaves_no_room_to_climb_stops_the_vehicle_and_sends_it_home()
    {
        var mission = Over(At(0, 0, 10), At(200, 0, 10), At(0, 0, 10), LandAt(0, 0)) with { Fence = new(CeilingM: 20) };

        var flight = new Flown(mission, atM => Math.Max(0, 0.12 * (atM.X - 20)));

        Assert.InRange(flight.Ends(Outcome.Aborted).Length, 0, DriftM);
        Assert.Equal(["ground-rising", "wall-ahead"], flight.Events("ground-rising", "wall-ahead", "outside-fence").Distinct());
    }

    [Fact]
    public void A_low_leg_and_the_far_side_of_a_hollow_are_no_rising_ground()
    {
        var flight = new Flown(Over(At(0, 0, 1.5), At(90, 0, 1.5), LandAt(90, 0)), new Landform(new(40, 0, 0), -6, 20).UpM);

        flight.Ends(Outcome.Landed);
        Assert.Empty(flight.Events("ground-rising", "altimeter-out"));
    }

    [Theory]
    [InlineData(20, 45)]
    [InlineData(-90, 4)]
    public void A_land_now_over_a_slope_or_a_hole_goes_back_to_level_ground(double heightM, double flankM)
    {
        var form = new Landform(new(90, 0, 0), heightM, flankM) { TopM = heightM < 0 ? 30 : 0 };
        var mission = Over(At(0, 0, 28), At(70, 0, 28, dwellS: 20), At(0, 0, 28), LandAt(0, 0));

        var flight = new Flown(mission, form.UpM, (FlightCommand.LandNow, atM => atM.X > 65));

        Assert.InRange(flight.Ends(Outcome.Aborted).X, 15, 50);
        Assert.Single(flight.Events("level-ground-chosen"));
    }

    [Fact]
    public void A_land_now_that_sees_no_ground_in_its_final_descent_still_feels_its_touchdown()
    {
        var mission = Over(At(0, 0, 17), At(113, 0, 17), At(0, 0, 17), LandAt(0, 0));
        mission = mission with { Vehicle = mission.Vehicle with { Altimeter = mission.Vehicle.Altimeter with { MaxRangeM = 12 } } };

        var flight = new Flown(
            mission, atM => Math.Max(0, 11.7 - 0.65 * Math.Abs(atM.X - 55.5)), (FlightCommand.LandNow, atM => atM.X > 104));

        flight.Ends(Outcome.Aborted);
        Assert.Single(flight.StoodM);
        Assert.Empty(flight.Events("off-course", "retreat-stalled"));
    }

    [Theory]
    [InlineData(false, 10)]
    [InlineData(true, 10)]
    [InlineData(false, -12)]
    [InlineData(true, -12)]
    public void A_landing_on_the_way_may_be_at_any_height(bool isFuelOptimal, double upM)
    {
        var mission = Over(At(0, 0, 16), At(70, 0, 16), LandAt(70, 0, upM), At(70, 0, 16), LandAt(0, 0));

        var flight = new Flown(mission with { IsFuelOptimal = isFuelOptimal }, new Landform(new(70, 0, 0), upM, 45) { TopM = 12 }.UpM);

        flight.Ends(Outcome.Landed);
        Assert.Equal(upM, flight.StoodM[0].Z, tolerance: 0.1);
    }

    [Theory]
    [InlineData(false, 24)]
    [InlineData(true, 24)]
    [InlineData(false, 56)]
    [InlineData(true, 56)]
    public void A_waypoint_and_a_landing_in_a_pit_keep_to_its_real_floor(bool isFuelOptimal, double depthM)
    {
        var mission = InPit(At(60, 0, 12), At(60, 0, -32, dwellS: 1), LandAt(60, 0, -40), At(60, 0, 12), LandAt(0, 0));

        var flight = new Flown(mission with { IsFuelOptimal = isFuelOptimal }, atM => Atlas.InsideRimM(atM) > 0 ? -depthM : 0);

        flight.Ends(Outcome.Landed);
        Assert.Equal(-depthM, flight.StoodM[0].Z, tolerance: 0.1);
        Assert.Equal(depthM < 32, flight.Events("ground-rising").Any());
    }

    [Fact]
    public void A_floor_that_only_seems_deep_is_felt_for()
    {
        var mission = InPit(At(60, 0, 12), LandAt(60, 0, -80)) with { Site = new(1.62, Atlas with { DepthM = 80 }) };

        // The fault begins while the floor is out of range, so no step gives it away.
        var flight = new Timeline(mission, 1, [new Fault(FaultKind.AltimeterOffset, 17, Value: 20)], isReplayed: false);

        Assert.InRange(flight.Within(10, "ground-acquired").Ends(Outcome.Landed).Summary.Touchdown!.VerticalMps, 1, 2.1);
    }

    [Theory]
    [InlineData("AltimeterDropout", -15)]
    [InlineData("AltimeterOffset", -15)]
    [InlineData("AltimeterOffset", 20)]
    public void An_altimeter_that_fails_over_a_hill_or_a_valley_still_gets_the_vehicle_down_on_the_pad(string kind, double upM)
    {
        var mission = Over(At(0, 0, 28), At(70, 0, 28, dwellS: 30), At(0, 0, 28), LandAt(0, 0));
        Fault fault = new(Enum.Parse<FaultKind>(kind), 26, Value: 20);

        var flight = new Flown(mission, new Landform(new(70, 0, 0), upM, 50) { TopM = 8 }.UpM, faults: fault);

        Assert.InRange(flight.Ends(Outcome.Aborted).Length, 0, DriftM);
        Assert.NotEmpty(flight.Events("altimeter-lost"));
    }

    [Theory]
    [InlineData(20, null)]
    [InlineData(20, 10.0)]
    [InlineData(-20, 10.0)]
    public void An_offset_that_passes_for_a_cliff_is_survived(double offsetM, double? forS)
    {
        Fault fault = new(FaultKind.AltimeterOffset, 15, forS, Value: offsetM);

        new Flown(Over(At(0, 0, 28), At(70, 0, 28), LandAt(70, 0)), _ => 0, faults: fault).Ends(Outcome.Landed);
    }

    [Fact]
    public void No_diversion_over_random_ground_hits_it() => Assert.All(Enumerable.Range(1, 8), seed =>
    {
        var flight = GroundCase.Draw((ulong)seed).Fly(isDiverted: true);
        Assert.True(flight.Summary.Outcome is Outcome.Landed or Outcome.Aborted, $"Seed {seed}: {flight.Summary.Reason}");
    });

    [Fact]
    public void A_random_ground_is_the_same_once_written_and_read()
    {
        using var folder = new ScratchFolder();
        var drawn = GroundCase.Draw(4);

        drawn.WriteTo(folder.PathOf("case"));

        var sources = MissionReader.LoadSources(folder.PathOf($"case/{RandomCase.MissionFile}"));
        Assert.Equal(drawn.Grid.ToMap().Digest(), new SimulationOptions().Over(sources).Terrain!.Digest());
    }

    private static Mission Over(params Waypoint[] waypoints) =>
        new("Uneven", Examples.ReferenceSortie.Vehicle, new(1.62) { IsUneven = true }, new(), waypoints);

    private static Mission InPit(params Waypoint[] waypoints) => Over(waypoints) with { Site = new(1.62, Atlas) };

    /// <summary>A flight over a height map, on which the flight software must allocate nothing.</summary>
    private sealed class Flown
    {
        private readonly List<Vec3> _trackM = [];
        private readonly Func<Vec3, double> _groundM;
        private readonly FlightSummary _summary;

        public Flown(
            Mission mission, Func<Vec3, double> groundM, (FlightCommand Command, Func<Vec3, bool> When)? order = null,
            params Fault[] faults)
        {
            var map = HeightGrid.Round([.. mission.Waypoints.Select(waypoint => waypoint.PositionM)], _groundM = groundM).ToMap();
            using var sortie = new Sortie(mission, Planner.Plan(mission), new() { Terrain = map, Faults = faults });
            sortie.FlyUntil(status => status.PositionM.Z > 1);
            Assert.Equal(0, sortie.BytesAllocatedOnBoardToTheEnd(() =>
            {
                _trackM.Add(sortie.World.State.PositionM);
                if (order is var (command, when) && when(_trackM[^1]))
                {
                    sortie.Send(command);
                    order = null;
                }

                if (sortie.World.TouchdownCount > StoodM.Count)
                {
                    StoodM.Add(sortie.World.LastTouchdown.PositionM);
                }
            }));
            _summary = sortie.Referee.Summarise();
        }

        public List<Vec3> StoodM { get; } = [];

        /// <returns>Where.</returns>
        public Vec3 Ends(Outcome outcome)
        {
            Assert.True(
                _summary.Outcome == outcome,
                $"{_summary.Reason} {string.Join(", ", _summary.Events.Select(raised => $"{raised.TS:F1} {raised.Name}"))}");
            return _trackM[^1];
        }

        public IEnumerable<string> Events(params string[] names) => _summary.Events.Select(raised => raised.Name).Where(names.Contains);

        public double LeastClearanceM(Func<Vec3, bool> where) => _trackM.Where(where).Min(atM => atM.Z - _groundM(atM));
    }
}
