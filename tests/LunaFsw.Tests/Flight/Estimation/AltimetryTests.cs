using LunaFsw.Flight;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Sites;
using LunaFsw.Plant.Chance;
using LunaFsw.Plant.Ground;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Flight.Estimation;

public sealed class AltimetryTests
{
    private static readonly Mission Reference = Examples.ReferenceSortie;

    public static TheoryData<string> Faults => ["silent", "stuck", "garbage", "long", "short"];

    [Theory]
    [InlineData(107)]
    [InlineData(35)]
    [InlineData(2)]
    public void Crossing_the_rim_does_not_move_the_altitude(double depthM)
    {
        var flight = new ScriptedFlight(WithPit(depthM)).Align().GoTo(0, 30);
        var (lastM, greatestJumpM) = (flight.PositionErrorM.Z, 0.0);
        flight.Watch = () =>
        {
            var jumpM = Math.Abs(flight.PositionM.X - 150) < 25 ? Math.Abs(flight.PositionErrorM.Z - lastM) : 0;
            (lastM, greatestJumpM) = (flight.PositionErrorM.Z, Math.Max(greatestJumpM, jumpM));
            Assert.False(flight.Navigator.AltimeterRejected);
        };

        Assert.InRange(flight.GoTo(200, 30).Navigator.GroundUpM + depthM, -0.5, 0.5);
        Assert.InRange(flight.GoTo(100, 30).Navigator.GroundUpM, -1, 1);
        Assert.InRange(greatestJumpM, 0, 0.02);
    }

    [Fact]
    public void A_deep_pit_loses_the_ground_and_finds_it_again_on_the_way_down()
    {
        var flight = new ScriptedFlight(Reference).Align().GoTo(0, 30).GoTo(200, 30);
        Assert.Equal(EventKind.GroundOutOfRange, flight.Events[^1].Kind);
        Assert.InRange(flight.Navigator.GroundSigmaM, 3, 4);

        flight.GoTo(200, -100);
        Assert.Equal(EventKind.GroundAcquired, flight.Events[^1].Kind);
        Assert.InRange(flight.Events[^1].Value, -108, -106);
        Assert.InRange(flight.Navigator.GroundSigmaM, 0, 0.05);
        Assert.InRange(flight.Events.Count, 2, 4);
    }

    [Theory]
    [InlineData(35, 100)]
    [InlineData(45, 100)]
    [InlineData(20, 100)]
    [InlineData(55, 100)]
    [InlineData(35, 5)]
    public void The_floor_is_where_it_is_measured_and_not_where_the_map_says(double trueDepthM, double diameterM)
    {
        var flight = new ScriptedFlight(WithPit(40, diameterM), truth: WithPit(trueDepthM, diameterM));
        flight.Align().GoTo(0, 10).GoTo(200, 10).GoTo(200, 1 - trueDepthM);

        Assert.InRange(flight.HeightErrorM, -0.05, 0.05);
        Assert.InRange(flight.Navigator.GroundSigmaM, 0, 0.05);
        Assert.InRange(Math.Abs(flight.PositionErrorM.Z), 0, 3 * flight.Navigator.PositionSigmaM.Z);
    }

    [Fact]
    public void Ground_that_slopes_where_the_map_is_level_does_not_drag_the_altitude()
    {
        var (level, sloping) = (new ScriptedFlight(Reference).Align(), new ScriptedFlight(Reference).Align());
        sloping.Terrain = new Ramp(0.07);
        level.GoTo(0, 30).GoTo(120, 30);
        sloping.GoTo(0, 30).GoTo(120, 30).GoTo(120, 10);

        Assert.InRange(sloping.HeightErrorM, -0.05, 0.05);
        Assert.InRange(sloping.PositionErrorM.Z - level.PositionErrorM.Z, -0.5, 0.5);
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void Ten_seconds_of_a_fault_at_any_time_move_neither_the_altitude_nor_the_ground_that_a_landing_prepares_for(string fault)
    {
        for (var startS = 0; startS < 60; startS += 3)
        {
            // Over the plain and the rim, and down to a floor that is 5 m above the map's.
            var flight = new ScriptedFlight(WithPit(40), (ulong)startS, WithPit(35)).Stand(20).GoTo(0, 25).Aim(200, 25);
            var (ticks, spoil) = (0, Spoil(fault));
            flight.RangeFault = sample => ticks >= startS * 100 && ticks < (startS + 10) * 100 ? spoil(sample) : sample;
            flight.Watch = () =>
            {
                var (navigator, clearOfRim) = (flight.Navigator, Math.Abs(flight.PositionM.X - 150) > 5);
                ticks++;
                Assert.InRange(Math.Abs(flight.PositionErrorM.Z), 0, 4.5 * navigator.PositionSigmaM.Z + 0.01);
                var preparedM = navigator.Sighting.DoubtM > 0 ? navigator.Sighting.DoubtM + GroundSighting.ToleranceM : 0;
                Assert.True(!clearOfRim || flight.HeightErrorM < 0.2 + 3 * navigator.GroundSigmaM + preparedM, $"{startS} s, {ticks}");
            };
            flight.GoTo(200, 25).GoTo(200, -34).FlyUntil(() => ticks > (startS + 12) * 100);

            Assert.False(flight.Navigator.AltimeterRejected);
            Assert.InRange(flight.HeightErrorM, -0.05, 0.05);
        }
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_fault_that_lasts_to_the_ground_leaves_the_height_good_and_the_altimeter_is_readmitted(string fault)
    {
        var flight = new ScriptedFlight(Reference).Align().GoTo(0, 30).GoTo(60, 30).Aim(60, 0.3);
        flight.FlyUntil(() => flight.PositionM.Z < 15).RangeFault = Spoil(fault);
        flight.Fly(10);
        Assert.InRange(flight.PositionM.Z, 0, 1);
        Assert.InRange(flight.HeightErrorM, -0.2, 0.2);
        Assert.True(fault == "silent" ? flight.Navigator.AltimeterSilentMs > 9900 : flight.Navigator.AltimeterRejected);

        flight.RangeFault = sample => sample;
        flight.Fly(1);
        Assert.False(flight.Navigator.AltimeterRejected);
        Assert.Equal(EventKind.GroundAcquired, Assert.Single(flight.Events).Kind);
    }

    [Fact]
    public void While_a_higher_ground_is_in_doubt_a_landing_prepares_for_it()
    {
        var flight = new ScriptedFlight(Reference).Align().GoTo(0, 30);
        flight.RangeFault = Spoil("short");
        Assert.InRange(flight.Fly(1).Navigator.GroundUpM, 19.5, 20.5);
        Assert.True(flight.Navigator.AltimeterRejected);

        flight.RangeFault = sample => sample;
        Assert.InRange(flight.Fly(0.3).Navigator.GroundUpM, -0.2, 0.2);
    }

    [Fact]
    public void An_altimeter_that_reads_wrong_on_the_pad_is_rejected_there()
    {
        var flight = new ScriptedFlight(Reference) { RangeFault = Spoil("long") }.Stand(2);

        Assert.True(flight.Navigator.AltimeterRejected);
        Assert.InRange(flight.HeightErrorM, -0.01, 0.01);
    }

    private static Mission WithPit(double depthM, double diameterM = 100) =>
        Reference with { Site = Reference.Site with { Pit = new Pit(200, 0, diameterM, depthM) } };

    private static Func<RangeSample, RangeSample> Spoil(string fault)
    {
        RangeSample? held = null;
        var chance = new RandomStream(1, "garbage");
        return sample => fault switch
        {
            "silent" => default,
            "stuck" => held ??= sample,
            "garbage" => new(RangeStatus.Valid, Math.Abs(30 * chance.Normal())),
            _ => sample with { RangeM = Math.Max(0.01, sample.RangeM + (fault == "long" ? 20 : -20)) },
        };
    }

    /// <summary>A plane through the pad that rises to the east.</summary>
    private sealed class Ramp(double slope) : ITerrain
    {
        public Feature FeatureAt(Vec3 positionM) => Feature.Slope;

        public double HeightM(Vec3 positionM) => Reference.Vehicle.Legs.FootZM + slope * positionM.X;

        public double CastRayM(Vec3 originM, Vec3 direction) =>
            (originM.Z - HeightM(originM)) / (slope * direction.X - direction.Z);

        public bool IsClear(in Vec3 centreM, double radiusM) => throw new NotSupportedException("A scripted flight has no legs.");

        public Penetration Probe(in Vec3 positionM) => throw new NotSupportedException("A scripted flight has no legs.");
    }
}
