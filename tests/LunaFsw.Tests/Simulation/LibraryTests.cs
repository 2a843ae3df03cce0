using System.Globalization;
using LunaFsw.Flight;
using LunaFsw.Missions;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Tests.Cli;

namespace LunaFsw.Tests.Simulation;

/// <summary>The public types, as a user's program calls them.</summary>
public sealed class LibraryTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly string missionFile;
    private readonly SilMission mission;

    public LibraryTests() => mission = SilMission.Load(missionFile = ShortHop.WriteTo(scratch, upM: 12));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void It_writes_the_bytes_of_luna_sim_whether_flown_or_stepped_and_in_any_locale()
    {
        var faults = scratch.Write("faults.toml", "faults = [{ kind = \"imu-saturated\", at_s = 2.0, for_s = 0.1 }]");
        LunaRun.Of("sim", missionFile, "--seed", "7", "--disperse", "--faults", faults, "--out", scratch.PathOf("luna"));

        CultureInfo.CurrentCulture = new("") { NumberFormat = new() { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        var flown = mission.Fly(Into("flown"));
        using var flight = mission.Start(Into("stepped"));
        List<TrueState> seen = [];
        while (flight.Step())
        {
            seen.Add(flight.Truth);
        }

        Assert.Same(flight.Finish(), flight.Finish());
        Assert.Equal("0,5", $"{0.5}");
        foreach (var name in new[] { "truth.csv", "valves.csv", "summary.json", "flight.mcap" })
        {
            Assert.Equal(Bytes($"luna/{name}"), Bytes($"flown/{name}"));
            Assert.Equal(Bytes($"luna/{name}"), Bytes($"stepped/{name}"));
        }

        Assert.Equal(scratch.Read("luna/summary.json"), flown.ToJson());
        Assert.Equal(flown.Truth[300].PositionM, seen.Single(state => state.TimeS == 3).PositionM);

        SilOptions Into(string folder) => new() { Seed = 7, Disperse = true, FaultsFile = faults, OutFolder = scratch.PathOf(folder) };
        byte[] Bytes(string name) => File.ReadAllBytes(scratch.PathOf(name));
    }

    [Fact]
    public void A_result_tells_of_the_landing()
    {
        var result = mission.Fly();

        Assert.Equal("landed", result.Outcome);
        Assert.InRange(result.PropellantUsedKg, mission.PlannedPropellantKg, 2 * mission.PlannedPropellantKg);
        Assert.Equal(result.Truth[0].MassKg - result.Truth[^1].MassKg, result.PropellantUsedKg, 1e-6);
        Assert.InRange(result.Touchdown!.VerticalMps, 0.01, 2);
        Assert.InRange(result.Events.Single(raised => raised.Name == "mode-flying").TimeS, 0, 0.1);
        Assert.All(result.Truth.Zip(result.Estimates), pair => Assert.InRange((pair.First.PositionM - pair.Second.PositionM).Length, 0, 1));
    }

    [Fact]
    public void An_operator_arms_launches_and_cuts_the_flight_short()
    {
        using var flight = mission.Start(new() { WaitsForLaunch = true });
        StepUntil(flight, () => flight.UptimeS >= 1);
        flight.Arm();
        StepUntil(flight, () => flight.Estimate.Mode == FlightMode.Armed);
        Assert.True(double.IsNaN(flight.TimeS) && flight.Truth.IsInContact && !flight.IsOpen("main"));

        flight.Launch();
        StepUntil(flight, () => flight.IsOpen("main"));
        Assert.InRange(flight.TimeS, 0, 1);
        StepUntil(flight, () => flight.Truth.PositionM.Z > 1);
        flight.LandNow();
        var result = flight.Finish();

        Assert.Equal("aborted", result.Outcome);
        Assert.InRange(result.Truth.Max(state => state.PositionM.Z), 1, 10);
        Assert.False(flight.Step());
    }

    [Fact]
    public void Only_the_override_shuts_the_valves_in_the_air()
    {
        Assert.Equal("landed", Commanded(flight => flight.Safe()));
        Assert.Equal("aborted", Commanded(flight => flight.Return()));
        Assert.Equal("crashed", Commanded(flight => flight.SafeOverride()));

        string Commanded(Action<SilFlight> command)
        {
            using var flight = mission.Start();
            StepUntil(flight, () => flight.Truth.PositionM.Z > 6);
            command(flight);
            return flight.Finish().Outcome;
        }
    }

    [Fact]
    public void A_users_monitor_is_obeyed()
    {
        var result = mission.Fly(new() { Modules = new() { Monitors = [_ => new Ceiling()] } });

        Assert.Equal("aborted", result.Outcome);
        Assert.Contains(result.Estimates, state => state.Response == Response.LandNow);
    }

    [Fact]
    public void A_flight_that_is_never_launched_ends_as_refused()
    {
        var result = mission.Fly(new() { WaitsForLaunch = true });

        Assert.Equal("refused: No launch command was taken.", result.ToString());
        Assert.Empty(result.Truth);
    }

    [Fact]
    public void A_flight_left_unfinished_leaves_no_file()
    {
        var flight = mission.Start(new() { OutFolder = scratch.PathOf("out") });
        flight.Step();
        flight.Dispose();

        Assert.Empty(Directory.GetFiles(scratch.PathOf("out")));
        Assert.Throws<ObjectDisposedException>(flight.Finish);
    }

    [Fact]
    public void A_log_reads_as_luna_export_writes_it_and_says_what_a_cut_lost()
    {
        mission.Fly(new() { OutFolder = scratch.Root });
        var path = scratch.PathOf("flight.mcap");
        LunaRun.Of("export", path, "--out", scratch.PathOf("csv"));
        var log = LogFile.Open(path);

        Assert.Equal(mission.Name, log.MissionName);
        Assert.Equal(Directory.GetFiles(scratch.PathOf("csv")).Select(Path.GetFileNameWithoutExtension).Order(), log.ChannelNames.Order());
        var rows = File.ReadAllLines(scratch.PathOf("csv/estimate.csv")).Select(line => line.Split(',')).ToArray();
        var estimate = log.Read("estimate");
        Assert.Equal(rows[0], estimate.FieldNames);
        Assert.All(["time_us", "up_m"], name => Assert.Equal(
            rows.Skip(1).Select(row => double.Parse(row[rows[0].IndexOf(name)], CultureInfo.InvariantCulture)), estimate.Numbers(name)));
        Assert.Contains("flying", log.Read("modes").Texts("mode"));
        Assert.Empty(estimate.Losses);
        Assert.Contains("up_m", Assert.Throws<ArgumentException>(() => estimate.Numbers("up")).Message);
        Assert.Contains("estimate", Assert.Throws<ArgumentException>(() => log.Read("truth")).Message);
        Assert.Throws<ArgumentException>(() => log.Read("events").Numbers("name"));

        File.WriteAllBytes(path, File.ReadAllBytes(path).AsSpan(0, (int)new FileInfo(path).Length / 2));
        var cut = LogFile.Open(path).Read("estimate");
        Assert.InRange(cut.RowCount, 1, estimate.RowCount - 1);
        Assert.NotEmpty(cut.Losses);
    }

    [Fact]
    public void Each_mistake_is_named()
    {
        var faults = scratch.Write("faults.toml", "[[faults]]\nkind = \"gremlins\"\nat_s = 1.0");
        using var flight = mission.Start();

        Assert.Contains("none.toml", Assert.Throws<InputException>(() => SilMission.Load(scratch.PathOf("none.toml"))).Message);
        Assert.Contains("faults.toml:2", Assert.Throws<InputException>(() => mission.Fly(new() { FaultsFile = faults })).Message);
        Assert.Contains("not an MCAP file", Assert.Throws<InputException>(() => LogFile.Open(faults)).Message);
        Assert.EndsWith("not a folder.", Assert.Throws<IOException>(() => mission.Fly(new() { OutFolder = faults })).Message);
        Assert.Contains("acs1", Assert.Throws<ArgumentException>(() => flight.IsOpen("jet")).Message);
        Assert.Contains("WaitsForLaunch", Assert.Throws<InvalidOperationException>(flight.Launch).Message);
    }

    private static void StepUntil(SilFlight flight, Func<bool> isDone)
    {
        while (!isDone())
        {
            Assert.True(flight.Step() && flight.UptimeS < 100);
        }
    }

    private sealed class Ceiling : IMonitor
    {
        public Response Check(in VehicleState state, in MonitorReadings readings) => state.PositionM.Z > 2 ? Response.LandNow : default;
    }
}
