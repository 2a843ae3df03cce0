using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using static LunaFsw.Tests.Missions.Samples;

namespace LunaFsw.Tests.Missions.Vehicles;

public sealed class VehicleReaderTests
{
    private static readonly string Sample = VehicleReader.BuiltInText;

    [Fact]
    public void The_built_in_vehicle_is_the_example_file()
    {
        var vehicle = VehicleReader.BuiltIn;

        Assert.Equal(File.ReadAllText(Examples.PathOf("lunadrone.toml")), VehicleReader.BuiltInText);
        Assert.Equal((15, 3, 150, 10), (vehicle.WetMassKg, vehicle.PropellantKg, vehicle.IspS, vehicle.ThrustLagMs));
        Assert.Equal(new Vec3(0.1625, 0.1625, 0.1), vehicle.InertiaKgm2);
        Assert.Equal(new Feed(22), vehicle.Feed);
        Assert.Equal(new ValveTiming(20, 20, 6, 4), vehicle.Valves);
        Assert.Equal(new ValveTiming(100, 100, 30, 30), vehicle.IsolationValve);
        Assert.Equal(new Legs(-0.2, 0.5), vehicle.Legs);
        Assert.Equal(new TouchdownLimits(3, 1, 15), vehicle.TouchdownLimits);
        Assert.Equal(9, vehicle.Thrusters.Count);
        Assert.Equal(new Thruster("main", 50, new Vec3(0, 0, -0.15), Vec3.UnitZ), vehicle.Main);
        Assert.Equal(new ImuSpec(0.0028, 70, 2, 300, 60, new("icm-42688-p")), vehicle.Imu);
        Assert.Equal(new AltimeterSpec(70, 0.03, new("tf03")), vehicle.Altimeter);
        Assert.Equal(new Dispersions(1, 5, 1.5, 2, 5, 0.15, 0.7, 0.5, 0.2, 0.1, 0.5, 0.1, 1), vehicle.Dispersions);
    }

    [Fact]
    public void A_direction_is_normalised() =>
        Assert.Equal(0, (Read(Sample.With("[0.0, 0.0, 1.0]", "[0, 3, 4]")).Main.Direction - new Vec3(0, 0.6, 0.8)).Length, 1e-15);

    [Fact]
    public void Dispersions_left_out_are_zero() =>
        Assert.Equal(new Dispersions(), Read(Sample.Split("[dispersions]")[0]).Dispersions);

    [Fact]
    public void A_vehicle_that_cannot_fly_is_left_for_the_planner_to_refuse()
    {
        var mainOnly = Sample.Split("# Four corner")[0] + "[imu]" + Sample.Split("[imu]")[1];

        Assert.Equal(1, Assert.Single(Read(mainOnly.With("thrust_n = 50.0", "thrust_n = 1")).Thrusters).ThrustN);
    }

    [Theory]
    [InlineData("wet_mass_kg = 15.0", "wet_mass_kg = -15", "wet_mass_kg: -15 is out of range")]
    [InlineData("wet_mass_kg = 15.0", "", "wet_mass_kg: missing")]
    [InlineData("wet_mass_kg", "wet_mas_kg", "wet_mas_kg: unknown key; did you mean wet_mass_kg?")]
    [InlineData("min_on_ms", "min_on_s", "valves.min_on_s: unknown key; did you mean min_on_ms?")]
    [InlineData("min_on_ms = 20", "", "valves.min_on_ms: missing")]
    [InlineData("propellant_kg = 3.0", "propellant_kg = 15", "propellant_kg: 15 leaves no dry mass")]
    [InlineData("0.100]", "0]", "inertia_kgm2: 0 is out of range")]
    [InlineData("0.100]", "1.0]", "inertia_kgm2: no rigid body")]
    [InlineData("\"regulated\"", "\"pumped\"", "feed.kind: \"pumped\" is not supported; expected \"regulated\" or \"blowdown\"")]
    [InlineData("foot_z_m = -0.20", "foot_z_m = 0.2", "legs.foot_z_m: 0.2 is out of range")]
    [InlineData("\"main\"", "\"engine\"", "thrusters: none is named \"main\"")]
    [InlineData("\"acs1\"", "\"main\"", "thrusters[2].name: \"main\" already names thruster 1")]
    [InlineData("\"acs1\"", "\"isolation\"", "thrusters[2].name: \"isolation\" is the isolation valve's name")]
    [InlineData("[0.0, 0.0, 1.0]", "[0, 0, 0]", "thrusters[1].direction: it has no length")]
    [InlineData("isp_percent = 1.5", "isp_percent = 34", "dispersions.isp_percent: 34 is out of range")]
    public void A_mistake_is_named(string old, string replacement, string expected) =>
        Assert.Contains(": " + expected, ErrorOf(() => Read(Sample.With(old, replacement))));

    [Fact]
    public void Thrusters_are_read_up_to_the_limit_and_no_further()
    {
        static string WithThrusters(int count) => Sample + string.Concat(Enumerable.Range(0, count - 9).Select(index =>
            $"[[thrusters]]\nname = 'x{index}'\nthrust_n = 1\nposition_m = [0, 0, 0]\ndirection = [1, 0, 0]\n"));

        Assert.Equal(24, Read(WithThrusters(24)).Thrusters.Count);
        Assert.Contains("thrusters: there are 25; expected from 1 to 24", ErrorOf(() => Read(WithThrusters(25))));
    }

    private static Vehicle Read(string text) => VehicleReader.Parse("v.toml", text);
}
