using System.Globalization;
using System.Text.RegularExpressions;
using LunaFsw.Missions;
using LunaFsw.Simulation.Forecasting;
using LunaFsw.Tests.Cases;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Simulation.Forecasting;

public sealed class DriftWarningsTests
{
    [Theory]
    [InlineData("reference-sortie.toml")]
    [InlineData("as-built-sortie.toml")]
    [InlineData("blowdown-sortie.toml")]
    [InlineData("optimal-sortie.toml")]
    [InlineData("mare-tranquillitatis.toml")]
    [InlineData("marius-hills.toml")]
    [InlineData("lava-tube.toml")]
    public void No_example_is_warned_of(string fileName) => Assert.Empty(GroundPlanner.Plan(Examples.Load(fileName)).Warnings);

    [Fact]
    public void A_hobby_IMU_is_warned_of_and_the_gyro_that_is_named_would_do()
    {
        var mission = new Case("hobby-imu").Mission;

        var plan = GroundPlanner.Plan(mission);

        Assert.True(plan.IsFlyable);
        var warning = Assert.Single(plan.Warnings);
        Assert.Matches(@"drift 4\d(\.\d)? m and 1\.\d+ m/s \(RMS\), so about \d+ % of flights will pass the sideways touchdown", warning);
        var dph = double.Parse(Regex.Match(warning, @"imu\.gyro_drift_dph = ([\d.]+),").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.Empty(Warnings(dph));
        Assert.NotEmpty(Warnings(1.3 * dph));

        IReadOnlyList<string> Warnings(double driftDph) => GroundPlanner.Plan(
            mission with { Vehicle = mission.Vehicle with { Imu = mission.Vehicle.Imu with { GyroDriftDph = driftDph } } }).Warnings;
    }

    [Fact]
    public void Flaws_that_one_IMU_cannot_stand_are_warned_of_though_the_file_declares_no_tolerance()
    {
        var flawed = FlownBy(Reference.Vehicle with { AsBuilt = Examples.Load("as-built-sortie.toml").Vehicle.AsBuilt });

        Assert.Contains("will pass the sideways touchdown limit", Assert.Single(GroundPlanner.Plan(flawed).Warnings));
    }

    [Fact]
    public void A_late_landing_by_the_rim_is_warned_of_and_an_early_one_is_not()
    {
        Assert.Empty(GroundPlanner.Plan(Through(Air(0, 0, 10), Land(140, 0, 0))).Warnings);
        Assert.StartsWith(
            "Waypoint 2 is 10 m from the pit's edge, and by then navigation may have drifted",
            Assert.Single(GroundPlanner.Plan(Through(Air(0, 0, 10, dwellS: 100), Land(140, 0, 0))).Warnings));
    }

    [Fact]
    public void A_heading_error_misses_a_far_landing_by_its_angle_and_adds_no_speed()
    {
        var hop = Through(Air(0, 0, 10), Land(100, 0, 0));

        var (exact, askew) = (Last(hop), Last(hop with { Site = hop.Site with { HeadingSigmaDeg = 2 } }));

        Assert.Equal(3.49, Math.Sqrt(askew.PositionM * askew.PositionM - exact.PositionM * exact.PositionM), 0.05);
        Assert.Equal(exact.SpeedMps, askew.SpeedMps, 0.001);

        static Drift Last(Mission mission) => Forecast.Of(mission, GroundPlanner.Plan(mission))!.Drifts[^1];
    }
}
