using LunaFsw.Maths;
using LunaFsw.Missions.Sites;
using LunaFsw.Plant;
using LunaFsw.Plant.Flaws;
using static LunaFsw.Tests.Plant.Bench;
using static LunaFsw.Tests.Plant.Flaws.TappedWorld;

namespace LunaFsw.Tests.Plant.Flaws;

public sealed class GroundFlawTests
{
    private const string Slope = "ground_slope_deg = 7.5";

    [Theory]
    [InlineData(0, "")]
    [InlineData(30, "bouncing_legs = { frequency_hz = 24 }")]
    [InlineData(-45, "sinking_legs_hz = 4")]
    public void The_vehicle_stands_and_lands_on_the_slope(double eastM, string legs)
    {
        var hill = new TappedWorld(Built($"{Slope}\n{legs}"));
        Assert.Equal(7.5, hill.Run(100).State.BodyToSite.TiltRad * Units.DegPerRad, 0.15);

        hill.Release(new(eastM, 0, hill.World.Terrain.HeightM(new(eastM, 0, 0)) + 0.35)).Run(6000);

        Assert.Equal((Wreck.None, 1, true), (hill.World.Wreck, hill.World.TouchdownCount, hill.World.Contact));
        Assert.Equal(7.5, hill.State.BodyToSite.TiltRad * Units.DegPerRad, 0.15);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(70)]
    public void The_slope_fades_out_before_the_pit_and_is_nowhere_much_steeper(double pitEastM)
    {
        var terrain = new TappedWorld(Built(Slope), new Site(MoonMps2, new Pit(pitEastM, 0, 100, 107))).World.Terrain;
        var places = from east in Enumerable.Range(-100, 120) from north in Enumerable.Range(-20, 120) select new Vec3(east, north, 3);

        Assert.Equal(-0.2, terrain.HeightM(new(pitEastM - 50, 0, 0)));
        Assert.All(places, placeM =>
        {
            var overM = placeM.Z - terrain.HeightM(placeM);
            Assert.InRange(overM, 3.2 - 1.6, 3.2 + 1.6);
            Assert.InRange(Math.Acos(terrain.Probe(placeM).Normal.Z) * Units.DegPerRad, 0, 9);
            Assert.Equal(overM, terrain.CastRayM(placeM, -Vec3.UnitZ), 1e-5);
            Assert.False(terrain.IsClear(placeM, overM));
        });
    }

    /// <summary>The limit is 15°. Leaning uphill takes the legs' angle past it, and leaning downhill the body's.</summary>
    [Theory]
    [InlineData(-8, true)]
    [InlineData(-7, false)]
    [InlineData(14.5, false)]
    [InlineData(15.5, true)]
    public void On_a_slope_tilt_is_held_against_both_the_vertical_and_the_ground(double downhillDeg, bool isWrecked)
    {
        var hill = new TappedWorld(Built(Slope));
        var downhill = hill.World.Terrain.Probe(Vec3.Zero).Normal.Horizontal.Normalized();
        var lean = Quat.FromRotationVector(Vec3.UnitZ.Cross(downhill) * (downhillDeg * Units.RadPerDeg));
        hill.World.Release(new(new(0, 0, 0.15), Vec3.Zero, lean, Vec3.Zero, 0));

        Assert.Equal(isWrecked ? Wreck.TiltedLanding : Wreck.None, hill.Run(1500).World.Wreck);
    }

    [Theory]
    [InlineData("bouncing_legs = { frequency_hz = 24, damping_percent = 25 }", 24, 0.25)]
    [InlineData("bouncing_legs = { frequency_hz = 48, damping_percent = 5 }", 48, 0.05)]
    [InlineData("sinking_legs_hz = 4", 4, 0.7)]
    public void Legs_give_as_their_spring_and_damper_do(string legs, double hz, double ratio)
    {
        var dropped = new TappedWorld(Built(legs), Weightless).Release(new(0, 0, 0.001), -Vec3.UnitZ);
        var deepestM = Enumerable.Range(0, 400).Max(_ => -dropped.Run(1).State.PositionM.Z);

        // The closed forms of a damped spring that cannot pull.
        var decay = ratio / Math.Sqrt(1 - ratio * ratio) * Math.Acos(ratio);
        Assert.Equal(1, deepestM / (Math.Exp(-decay) / (Math.Tau * hz)), 0.07);
        Assert.Equal(Math.Exp(-2 * decay), dropped.State.VelocityMps.Z, 0.05);
    }

    [Fact]
    public void The_knock_has_its_impulse_and_comes_three_seconds_before_the_launch()
    {
        var built = Built("knock = { impulse_ns = 1.5 }");
        var knocked = new TappedWorld(built).Run(LaunchMs);
        var knock = new PadKnock(built, knocked.World.Draw.Flaws.KnockNs, LaunchMs * 1000);

        Assert.Equal(LaunchMs - 3000, knocked.Sensed.FindIndex(sensed => sensed.RateRadps != Vec3.Zero));
        Assert.Equal(1.5, Enumerable.Range(0, LaunchMs).Count(ms => knock.StrikesAt(ms)) * knock.Load.ForceN.Length / 1000, 1e-12);
        Assert.Equal(150, knocked.Sensed[LaunchMs - 3000].SpecificForceMps2.Horizontal.Length * 15, 5.0);
    }

    [Fact]
    public void A_knocked_vehicle_rocks_and_settles_and_a_later_launch_brings_no_second_knock()
    {
        var knocked = new TappedWorld(Built($"{Slope}\nknock = {{ impulse_ns = 1.5 }}")).Run(LaunchMs);
        knocked.World.Reschedule(new([], launchUs: 2000 * LaunchMs));
        knocked.Run(LaunchMs);

        Assert.InRange(knocked.Sensed.Max(sensed => sensed.RateRadps.Length) * Units.DegPerRad, 5, 100);
        Assert.All(knocked.Sensed[LaunchMs..], sensed => Assert.Equal(Vec3.Zero, sensed.RateRadps));
        Assert.Equal((Wreck.None, 0), (knocked.World.Wreck, knocked.World.TouchdownCount));
    }

    [Fact]
    public void The_true_heading_differs_from_the_one_told()
    {
        var forward = new TappedWorld(Built("heading_error_deg = 2")).State.BodyToSite.Rotate(Vec3.UnitX);

        Assert.Equal(2, Math.Abs(Math.Atan2(forward.Y, forward.X)) * Units.DegPerRad, 1e-9);
    }
}
