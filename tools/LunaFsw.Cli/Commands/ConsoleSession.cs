using System.Net;
using System.Net.Sockets;
using LunaFsw.Cli.Printing;
using LunaFsw.Ground;
using LunaFsw.GroundConsole.Feed;
using LunaFsw.GroundConsole.Live;
using LunaFsw.GroundConsole.Web;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;
using LunaFsw.Reports;
using LunaFsw.Reports.Logs;
using LunaFsw.Simulation;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.Cli.Commands;

/// <summary>The three ways to run the console. Each serves the page until <paramref name="stop"/>.</summary>
internal sealed class ConsoleSession(Terminal terminal, int port, CancellationToken stop)
{
    public void Play(string path)
    {
        using var log = LogReader.Open(path);
        var history = new LogHistory(log);
        terminal.Warn(history.Losses);
        Serve(Playback.Of(history, Path.GetFileName(path)), send: null);
    }

    public void Watch(GroundLinkOptions options, string? outFolder) => Connect(options, $"Vehicle at {options.Vehicle}", outFolder);

    /// <summary>On ports of its own, so that a rehearsal can neither hear nor command a real vehicle.</summary>
    public void Simulate(string missionFile, double speed, string? keyPath, string? outFolder)
    {
        var sources = MissionReader.LoadSources(missionFile);
        Inputs.ParseMission(sources);
        var options = new SimulationOptions { Waits = true }.Over(sources);
        var key = keyPath is null ? null : LinkKey.Read(keyPath);
        var telemetry = FreeAddress();
        using var folder = FlightFiles.Open(outFolder, missionFile);
        using var simulation = new LiveSimulation(
            sources, folder, new() { Listen = new(IPAddress.Loopback, 0), SendTo = telemetry, KeyPath = keyPath });
        Connect(new() { Listen = telemetry, Vehicle = simulation.Address, Key = key }, "Simulation", folder.Path, () =>
        {
            terminal.Line($"The simulated vehicle takes commands at {simulation.Address}, and waits for arm and launch.");
            var (flight, _, warnings) = simulation.Fly(options, speed, stop);
            FlightPrinter.Print(terminal, flight);
            FlightPrinter.PrintFindings(terminal, flight, folder);
            terminal.Line($"log: {folder.PathOf(LogFormat.FileName)}");
            terminal.Line($"report: {folder.PathOf(FlightReport.FileName)}");
            terminal.Warn(warnings);
        });
    }

    private static IPEndPoint FreeAddress()
    {
        using var probe = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        return (IPEndPoint)probe.Client.LocalEndPoint!;
    }

    private void Connect(GroundLinkOptions options, string source, string? outFolder, Action? meanwhile = null)
    {
        using var link = new GroundClient(options);
        var feed = new FlightFeed(source, isPlayback: false, TimeProvider.System);
        link.Received += new LinkWatcher(link, feed, warning => terminal.Warn([warning]), stop).Take;
        link.Start();
        var fetched = Path.Join(outFolder ?? "out", "fetched");
        var collector = new PictureCollector(link, PictureStore.Of(fetched).Path);
        collector.Arrived += feed.Add;
        _ = collector.FollowAsync(warning => terminal.Warn([warning]), stop);
        Serve(feed, new Commander(link, fetched).Send, meanwhile);
    }

    private void Serve(FlightFeed feed, Func<Order, Task<Reply>>? send, Action? meanwhile = null)
    {
        using var server = new ConsoleServer(port, feed, send);
        terminal.Line($"console: {server.Address}");
        terminal.Line("Open that address in a browser. Ctrl+C stops the console.");
        meanwhile?.Invoke();
        stop.WaitHandle.WaitOne();
    }
}
