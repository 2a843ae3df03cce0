using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;
using static LunaFsw.Tests.Missions.Samples;

namespace LunaFsw.Tests.Missions.Faults;

public sealed class FaultReaderTests
{
    [Fact]
    public void Every_key_is_read() => Assert.Equal(
        [new(FaultKind.ThrustLoss, -2.5, 3, "main", 0.15), new Fault(FaultKind.ValveStuckOpen, 4, null, "isolation")],
        Read("""
            faults = [
                { kind = "thrust-loss", at_s = -2.5, for_s = 3, target = "main", value = 0.15 },
                { kind = "Valve-Stuck-Open", at_s = 4, target = "isolation" },
            ]
            """));

    [Theory]
    [InlineData("kind = 'imu_dropout', at_s = 1", "kind: \"imu_dropout\" is not a kind of fault; did you mean \"imu-dropout\"?")]
    [InlineData("kind = 'meteor', at_s = 1", "kind: \"meteor\" is not a kind of fault; expected one of imu-dropout, imu-stuck")]
    [InlineData("kind = 'scanner-dropout', at_s = 1", "kind: the vehicle has no scanner")]
    [InlineData("at_s = 1, target = 'main'", "kind: missing")]
    [InlineData("kind = 'imu-stuck'", "at_s: missing")]
    [InlineData("kind = 'imu-stuck', at = 1", "at: unknown key; did you mean at_s?")]
    [InlineData("kind = 'imu-stuck', at_s = nan", "at_s: nan is not a finite number")]
    [InlineData("kind = 'imu-stuck', at_s = 1, for_s = 0", "for_s: 0 is out of range")]
    [InlineData("kind = 'log-stall', at_s = 1, target = 'main'", "target: \"log-stall\" takes no target")]
    [InlineData("kind = 'imu-stuck', at_s = 1, target = 'main'", "target: 'main' is not supported; expected \"imu1\" or \"imu2\"")]
    [InlineData("kind = 'imu-dropout', at_s = 1, target = 'imu2'", "target: the vehicle has no [imu2]")]
    [InlineData("kind = 'frame-stall', at_s = 1, value = 0.05", "value: \"frame-stall\" takes no value")]
    [InlineData("kind = 'valve-stuck-open', at_s = 1", "target: missing; \"valve-stuck-open\" needs one of main, acs1")]
    [InlineData("kind = 'valve-stuck-open', at_s = 1, target = 'asc3'", "target: the vehicle has no \"asc3\"; did you mean \"acs3\"?")]
    [InlineData("kind = 'thrust-loss', at_s = 1, target = 'isolation', value = 1", "target: the isolation valve gives no thrust")]
    [InlineData("kind = 'thrust-loss', at_s = 1, target = 'main', value = 15", "value: 15 is out of range; expected a number from 0 to 1")]
    [InlineData("kind = 'battery-sag', at_s = 1", "value: missing; \"battery-sag\" needs the bus volts")]
    public void A_mistake_is_named(string keys, string error) =>
        Assert.StartsWith($"f.toml:1: faults[1].{error}", ErrorOf(() => Read($"faults = [{{ {keys} }}]")));

    [Fact]
    public void What_is_not_a_faults_file_is_called_what_it_is()
    {
        Assert.Contains("this is a mission file", ErrorOf(() => Read(Hop)));
        Assert.Contains("this is a vehicle file", ErrorOf(() => Read(VehicleReader.BuiltInText)));
        Assert.Contains("needs the header [[faults]]", ErrorOf(() => Read("kind = 'imu-stuck'\nat_s = 1")));
        Assert.Contains("did you mean faults?", ErrorOf(() => Read("[[fault]]\nkind = 'imu-stuck'\nat_s = 1")));
    }

    [Fact]
    public void Faults_are_read_up_to_the_limit_and_no_further()
    {
        static string Many(int count) => string.Concat(Enumerable.Repeat("[[faults]]\nkind = 'imu-stuck'\nat_s = 1\n", count));

        Assert.Equal(FaultReader.MaxFaults, Read(Many(FaultReader.MaxFaults)).Count);
        Assert.Contains("there are 1001", ErrorOf(() => Read(Many(FaultReader.MaxFaults + 1))));
    }

    [Fact]
    public void The_examples_read()
    {
        var paths = Directory.GetFiles(Examples.PathOf("faults"));

        Assert.NotEmpty(paths);
        Assert.All(paths, path => Assert.NotEmpty(FaultReader.Load(path, VehicleReader.BuiltIn)));
    }

    private static IReadOnlyList<Fault> Read(string text) => FaultReader.Parse("f.toml", text, VehicleReader.BuiltIn);
}
