using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Missions;

namespace LunaFsw.Tests.Uplink;

public sealed class NamedValveTests
{
    /// <summary>The built-in vehicle's names would fire the wrong valve here.</summary>
    private static readonly string Renamed = VehicleReader.BuiltInText.With("\"acs2\"", "\"rear-left\"").With("\"acs7\"", "\"acs2\"");

    [Theory]
    [InlineData("acs2", 7)]
    [InlineData("rear-left", 2)]
    [InlineData("3", 3)]
    public void A_name_is_the_flying_vehicles_own_and_a_wrong_one_fires_nothing(string valve, int fired)
    {
        using var live = new LiveFlight(Samples.Hop, speed: 10, vehicleText: Renamed);
        live.Arm();

        Send("rear-lfet", "50").AssertBadInput(
            "did you mean rear-left? Its valves are main, acs1, rear-left, acs3, acs4, acs5, acs6, acs2, acs8, isolation");
        Send("32", "50").AssertBadInput("from 0 to 31");
        Send(valve, "long").AssertBadInput("MILLISECONDS");
        var unsigned = LunaRun.Of("send", "test-valve", "main", "50", "--to", $"{live.Ground.VehicleAddress}");
        Assert.Equal((1, "test-valve: forged"), (unsigned.ExitCode, unsigned.Output.Trim()));
        Assert.Contains("no valve was commanded", unsigned.Error, StringComparison.Ordinal);
        Assert.Equal(0, Send(valve, "50").ExitCode);

        Station.Await(() => Tested().Any());
        Assert.Equal([fired], Tested());

        IEnumerable<int> Tested() =>
            live.Ground.Events.Select(heard => heard.Event)
                .Where(raised => raised.Kind == EventKind.ValveTested).Select(raised => raised.Subject);

        LunaRun Send(params string[] values) =>
            LunaRun.Of(["send", "test-valve", .. values, "--key", live.KeyPath, "--to", $"{live.Ground.VehicleAddress}"]);
    }
}
