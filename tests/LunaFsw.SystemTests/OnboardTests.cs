using System.Text.Json;
using LunaFsw.SystemTests.Support;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests;

/// <summary>The program that flies, compiled ahead of time, against logs that the simulator made on this processor.</summary>
public sealed class OnboardTests(OnboardBuilds builds) : IDisposable
{
    private const string Faults = """
        [[faults]]
        kind = "imu-saturated"
        at_s = 6.0
        for_s = 0.1

        [[faults]]
        kind = "altimeter-garbage"
        at_s = 12.0
        for_s = 10.0

        [[faults]]
        kind = "battery-sag"
        at_s = 25.0
        value = 14.0
        """;

    private readonly ScratchFolder scratch = new();

    private string Log => scratch.PathOf("flight.mcap");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_dispersed_and_faulted_flight_replays_exactly_on_both_processors()
    {
        var faults = scratch.Write("faults.toml", Faults);
        var flight = await Tool.Luna.Run(
            "sim", Data.ReferenceSortie, "--disperse", "--seed", "7", "--faults", faults, "--out", scratch.Root, "--json");
        var flightTimeS = JsonElement.Parse(flight.Output).GetProperty("flight_time_s").GetDouble();
        Assert.True(flightTimeS > 25, "The flight ended before its last fault.");
        var onTheGround = (await Tool.Luna.Run("replay", Log, "--json")).Expect();

        foreach (var lunafsw in new[] { await builds.Arm64(), await builds.X64() })
        {
            var onBoard = (await lunafsw.Run("replay", Log, "--json")).Expect();

            var result = JsonElement.Parse(onBoard.Output);
            Assert.Equal(0, result.GetProperty("mismatches").GetInt32());
            Assert.InRange(result.GetProperty("frames").GetInt32(), 1000 * flightTimeS, double.MaxValue);
            Assert.Equal(onTheGround.Output, onBoard.Output);
        }
    }

    [Fact]
    public async Task A_log_with_a_hole_fails_in_the_words_of_the_ground_tool()
    {
        (await Tool.Luna.Run("sim", Data.ReferenceSortie, "--out", scratch.Root)).Expect();
        var log = File.ReadAllBytes(Log);
        log.AsSpan(log.Length / 4, 300_000).Clear();
        File.WriteAllBytes(Log, log);

        var onBoard = (await (await builds.Arm64()).Run("replay", Log)).Expect(1);

        Assert.Contains("frames after the gap", onBoard.Output);
        Assert.Equal((await Tool.Luna.Run("replay", Log)).Output, onBoard.Output);
    }

    [Fact]
    public async Task It_gives_its_version_and_names_bad_input()
    {
        var lunafsw = await builds.Arm64();

        Assert.Matches(@"^\d+\.\d+\.\d+", (await lunafsw.Run("--version")).Expect().Output);
        Assert.Contains("no such file", (await lunafsw.Run("replay", Log)).Expect(2).Error);
        Assert.Contains("is not an MCAP file", (await lunafsw.Run("replay", Data.ReferenceSortie)).Expect(2).Error);
        Assert.Contains("'fly'", (await lunafsw.Run("fly")).Expect(2).Error);
    }
}
