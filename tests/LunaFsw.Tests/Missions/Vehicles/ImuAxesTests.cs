using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Tests.Missions.Vehicles;

public sealed class ImuAxesTests
{
    [Theory]
    [InlineData("[\"+y\", \"-x\", \"+z\"]")]
    [InlineData("['Y', '\u2212x', ' + z']")]
    public void A_board_turned_to_the_left_reads_a_push_to_the_left_on_its_x(string axes)
    {
        Assert.Equal(new Vec3(-2, 1, 3), Read(axes).ToBody(new(1, 2, 3)));
        Assert.Equal("[\"+y\", \"-x\", \"+z\"]", $"{Read(axes)}");
    }

    [Theory]
    [InlineData("['+y', '+x', '+z']", "is left-handed, and no chip is; with that x and y, its z is \"-z\"")]
    [InlineData("['+x', '-x', '+z']", "names a body axis twice")]
    [InlineData("['+x', '+y', 'up']", "\"up\" is no axis")]
    [InlineData("['+x', '+y']", "is not a list of 3")]
    [InlineData("'+x +y +z'", "is not a list of 3")]
    [InlineData("[1, 2, 3]", "is not text")]
    public void Axes_that_no_chip_has_are_refused(string axes, string words) =>
        Assert.Matches($"imu.axes.*{words}", Assert.Throws<InputException>(() => Read(axes)).Message);

    [Theory]
    [InlineData("kind = 'imu-turned'", "axes.*missing")]
    [InlineData("kind = 'imu-stuck'\naxes = ['x', 'y', 'z']", "takes no axes")]
    [InlineData("kind = 'valves-crossed'\ntarget = 'acs1'", "other.*missing")]
    [InlineData("kind = 'valves-crossed'\ntarget = 'acs1'\nother = 'acs1'", "the target itself")]
    [InlineData("kind = 'imu-stuck'\nother = 'acs1'", "takes no other")]
    public void A_miswiring_fault_needs_its_own_keys(string keys, string words) => Assert.Matches(
        words,
        Assert.Throws<InputException>(() => FaultReader.Parse("f.toml", $"[[faults]]\nat_s = 0\n{keys}", VehicleReader.BuiltIn)).Message);

    private static ImuAxes Read(string axes) =>
        VehicleReader.Parse("v.toml", VehicleReader.BuiltInText.Replace("[imu]", $"[imu]\naxes = {axes}")).Imu.Axes;
}
