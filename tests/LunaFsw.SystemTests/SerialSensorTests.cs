using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using LunaFsw.Benchmarks.Streams;
using LunaFsw.SystemTests.Support;
using LunaFsw.Tests;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests;

/// <summary>The native <c>lunafsw</c>, with an altimeter and an LD19 on pseudo-terminals that are unplugged and put back.</summary>
public sealed class SerialSensorTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(20));
    private readonly string _rig = FreeAddress();
    private readonly string _link = FreeAddress();
    private readonly List<string> _said = [];
    private readonly OnboardBuilds _builds;
    private readonly StreamingSensor _altimeter;
    private readonly StreamingSensor _scanner;
    private readonly string _mission;
    private Process? _lunafsw;

    public SerialSensorTests(OnboardBuilds builds)
    {
        _builds = builds;
        _altimeter = StreamingSensor.Altimeter(_scratch.PathOf("tf-luna"), distanceCm: 250);
        _scanner = StreamingSensor.Ld19(_scratch.PathOf("ld19"), rangeMm: 9000);
        var vehicle = File.ReadAllText(Examples.PathOf("lunadrone.toml")).Replace("align_s = 60.0", "align_s = 3.0");
        _scratch.Write("vehicle.toml", vehicle + "\n[scanner]\nmodel = 'ld19'\n");
        _mission = _scratch.Write("hop.toml", """
            vehicle = "vehicle.toml"
            guidance = "waypoints"
            site = { gravity_mps2 = 1.62 }
            waypoints = [{ east_m = 0, north_m = 0, up_m = 3, dwell_s = 3 }, { east_m = 0, north_m = 0, up_m = 0, land = true }]
            """);
    }

    private Process Lunafsw => _lunafsw!;

    public void Dispose()
    {
        _lunafsw?.Kill();
        _lunafsw?.Dispose();
        _altimeter.Dispose();
        _scanner.Dispose();
        _patience.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task The_control_thread_reads_no_port_and_each_loss_and_return_is_an_event()
    {
        await Start("rig", "serial", "run");
        var rig = Rig("--realtime");
        await Until("Ready");
        var control = Directory.GetDirectories($"/proc/{Lunafsw.Id}/task").Single(task => File.ReadAllText($"{task}/comm") == "control\n");
        var reads = Reads();

        foreach (var (sensor, name) in new[] { (_altimeter, "altimeter"), (_scanner, "scanner"), (_altimeter, "altimeter") })
        {
            sensor.Unplug();
            await Until($"port-lost {name}");

            // As when another adapter has taken the old name.
            using var other = new PseudoTerminal();
            sensor.Plug();
            await Until($"port-reopened {name}");
        }

        Assert.Equal(reads, Reads());
        await Stop();
        await rig;

        string Reads() => File.ReadLines($"{control}/io").Single(line => line.StartsWith("syscr", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_scanner_is_reopened_in_flight_and_the_log_replays()
    {
        await Start("rig", "rig", "run", "--arm", "--out", _scratch.PathOf("onboard"));
        var rig = Rig("--realtime");
        await Until("armed");
        (await Tool.Luna.Run("send", "launch", "--to", _link)).Expect();

        _scanner.Unplug();
        await Wait(() => Terminals() == 0);
        _scanner.Plug();
        await Wait(() => Terminals() == 1);
        await Until("collections since arming");
        await rig;

        var words = string.Join('\n', _said);
        Assert.Matches("(?s)flying.*port-lost scanner.*port-reopened scanner.*touch.* 0 collections", words);
        (await Tool.Luna.Run("replay", _scratch.PathOf("onboard/flight.mcap"))).Expect();

        int Terminals() => new DirectoryInfo($"/proc/{Lunafsw.Id}/fd").GetFileSystemInfos()
            .Count(file => file.LinkTarget?.StartsWith("/dev/pts/", StringComparison.Ordinal) == true);
    }

    [Fact]
    public async Task The_monitor_follows_sensors_that_come_and_go_and_ends_when_its_pipe_is_closed()
    {
        _altimeter.Unplug();
        await Start("absent", "serial", "monitor", "--json");
        var first = await Until("scanner", "ok");
        Assert.Contains("No such file", (string?)first["altimeter"]!["problem"]);
        Assert.Equal(9, (double)first["scanner"]!["nearest_m"]!, 0.01);

        _altimeter.Plug();
        Assert.Equal(2.5, (double)(await Until("altimeter", "ok"))["altimeter"]!["range_m"]!);
        _scanner.Unplug();
        await Until("scanner", "failed");
        _scanner.Plug();
        Assert.NotEqual(0, (int)(await Until("scanner", "ok"))["scanner"]!["errors"]!);

        Lunafsw.StandardOutput.Close();
        await Lunafsw.WaitForExitAsync(_patience.Token);
        Assert.Equal(0, Lunafsw.ExitCode);
    }

    [Theory]
    [InlineData]
    [InlineData("--realtime")]
    public async Task The_monitor_shows_the_rigs_sensors_once_it_answers_and_fires_nothing(params string[] pace)
    {
        await Start("rig", "serial", "monitor", "--json");
        Assert.Contains("No rig answered", (string?)(await Until("imu", "failed"))["imu"]!["problem"]);

        var rig = Rig(pace);
        Assert.Equal(1.62, (double)(await Until("imu", "ok"))["imu"]!["specific_force_mps2"]![2]!, 0.1);
        Assert.Equal(22, (double)(await Until("tank_gauge", "ok"))["tank_gauge"]!["tank_pressure_bar"]!, 0.5);
        await Stop();

        var summary = JsonNode.Parse((await rig).Output)!;
        Assert.Equal(("refused", 0.0), ((string?)summary["outcome"], (double)summary["propellant_used_kg"]!));
    }

    private static string FreeAddress()
    {
        using var holder = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        return $"{holder.Client.LocalEndPoint}";
    }

    private Task<ToolResult> Rig(params string[] pace) =>
        Tool.Luna.Run(["rig", _mission, "--listen", _rig, "--out", _scratch.PathOf("rig"), "--json", .. pace]);

    /// <param name="others">The source of the IMU and the gauges.</param>
    private async Task Start(string others, string altimeter, params string[] arguments)
    {
        var bench = _scratch.Write("bench.toml", $"""
            mission = "hop.toml"
            log_dir = "logs"
            realtime.priority = 0
            rig.address = "{_rig}"
            link.listen = "{_link}"
            link.send_to = "{FreeAddress()}"
            imu.source = "{others}"
            tank_gauge.source = "{others}"
            power_monitor.source = "{others}"
            altimeter.source = "{altimeter}"
            altimeter.device = "tf-luna"
            scanner.source = "serial"
            scanner.device = "ld19"
            {string.Join('\n', Examples.ReferenceSortie.Vehicle.ValveNames.Select(name => $"valves.{name}.rig = true"))}
            """);
        _lunafsw = Process.Start(
            new ProcessStartInfo(await _builds.PathFor("linux-x64"), [.. arguments, "--bench", bench]) { RedirectStandardOutput = true });
        _patience.CancelAfter(TimeSpan.FromMinutes(2));
    }

    private async Task Stop()
    {
        (await new Tool("sh", "-c").Run($"kill -TERM {Lunafsw.Id}")).Expect();
        await Lunafsw.StandardOutput.ReadToEndAsync(_patience.Token);
        await Lunafsw.WaitForExitAsync(_patience.Token);
        Assert.Equal(0, Lunafsw.ExitCode);
    }

    private async Task Wait(Func<bool> isSo)
    {
        while (!isSo())
        {
            await Task.Delay(10, _patience.Token);
        }
    }

    private Task<string> Until(string words) => Until(line => line.Contains(words, StringComparison.Ordinal));

    private async Task<JsonNode> Until(string sensor, string state) =>
        JsonNode.Parse(await Until(line => (string?)JsonNode.Parse(line)![sensor]!["state"] == state))!;

    private async Task<string> Until(Func<string, bool> isWanted)
    {
        while (await Lunafsw.StandardOutput.ReadLineAsync(_patience.Token) is { } line)
        {
            _said.Add(line);
            if (isWanted(line))
            {
                return line;
            }
        }

        throw new InvalidOperationException($"lunafsw ended too soon:\n{string.Join('\n', _said)}");
    }
}
