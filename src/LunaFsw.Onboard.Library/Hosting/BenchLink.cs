using System.Net.Sockets;
using LunaFsw.GroundLink;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Onboard.Wiring;
using Serilog;

namespace LunaFsw.Onboard.Hosting;

/// <summary>Opens the ground link as the bench file says, and answers its <c>load-mission</c>.</summary>
internal sealed class BenchLink(Bench bench, Board board, StopRequest stop, ILogger log)
{
    /// <summary>Never with the logs, which get cleared. A service may not write beside its key, and has a folder for state.</summary>
    private string CounterPath =>
        board.Variable("STATE_DIRECTORY") is { } state ? Path.Join(state, "link-counter.txt") : $"{bench.Link.KeyPath}.taken";

    /// <param name="mayLoad">False if the run is to arm by itself.</param>
    /// <returns>Null if the address cannot be had.</returns>
    public LinkEndpoint? Open(MissionSources sources, string folder, bool mayLoad)
    {
        if (!bench.Link.IsEnabled)
        {
            return null;
        }

        try
        {
            // A rig flies the mission that it was started with.
            var link = new LinkEndpoint(bench.Link, sources, folder, CounterPath, mayLoad && !bench.UsesRig ? Load : null);
            log.Information(
                "Ground link: {Signing} commands at {Listen}, telemetry to {SendTo}",
                bench.Link.KeyPath is null ? "unsigned" : "signed", link.Address.ToString(), bench.Link.SendTo.ToString());
            return link;
        }
        catch (SocketException failure)
        {
            log.Warning("There is no ground link, as {Listen} cannot be had: {Problem}", bench.Link.Listen.ToString(), failure.Message);
            return null;
        }
    }

    private Verdict Load(string path)
    {
        try
        {
            var loaded = LoadedMission.From(path, bench, board);
            if (!loaded.Plan.IsFlyable)
            {
                throw new InputException(new(path), string.Join(' ', loaded.Plan.Refusals));
            }

            stop.Make(new(EndingKind.Stopped, $"the operator loaded {Path.GetFileName(path)}") { NextMission = loaded });
            return Verdict.Accepted;
        }
        catch (InputException mistake)
        {
            log.Warning("The mission is not loaded: {Problem}", mistake.Message);
            return Verdict.BadMission;
        }
    }
}
