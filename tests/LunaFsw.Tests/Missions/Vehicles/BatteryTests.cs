using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Tests.Missions.Vehicles;

public sealed class BatteryTests
{
    [Theory]
    [InlineData("", 18, 15.5)]
    [InlineData("nominal_v = 36", 36, 31)]
    [InlineData("nominal_v = 12\nlow_v = 11", 12, 11)]
    public void The_low_mark_follows_the_nominal_voltage_unless_given(string keys, double nominalV, double lowV) =>
        Assert.Equal(new Battery(nominalV, lowV), Read(keys));

    [Fact]
    public void A_low_mark_that_a_full_battery_is_under_is_an_error() =>
        Assert.Contains("battery.low_v: at 20 a full battery is low", Samples.ErrorOf(() => Read("low_v = 20")));

    private static Battery Read(string keys) => VehicleReader.Parse("v.toml", $"{VehicleReader.BuiltInText}\n[battery]\n{keys}").Battery;
}
