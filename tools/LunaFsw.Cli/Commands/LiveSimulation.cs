using System.Net;
using System.Net.Sockets;
using LunaFsw.GroundLink;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Reports;
using LunaFsw.Reports.Photos;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Recording;

namespace LunaFsw.Cli.Commands;

/// <summary>A flight that has been simulated and written.</summary>
/// <param name="Warnings">Where an earlier flight's files went, and what the log lost.</param>
internal sealed record WrittenFlight(FlightRecord Flight, FlightLog Log, IReadOnlyList<string> Warnings);

/// <summary>A simulation in real time. Its link is up from the start until it is disposed of, so its files can be fetched.</summary>
internal sealed class LiveSimulation : IDisposable
{
    private readonly MissionSources _sources;
    private readonly Mission _mission;
    private readonly OutputFolder _folder;
    private readonly Album _album;

    /// <param name="folder">From <see cref="FlightFiles.Open"/>. It stays the caller's.</param>
    /// <exception cref="InputException">The key is missing or bad, or the address cannot be listened on.</exception>
    public LiveSimulation(MissionSources sources, OutputFolder folder, LinkSettings settings)
    {
        (_sources, _mission, _folder) = (sources, Inputs.ParseMission(sources), folder);

        // Or the link would send an earlier flight's pictures.
        _album = Album.In(folder, _mission);
        _album.Clear();
        try
        {
            Link = new(settings, sources, folder.Path, counterPath: $"{settings.KeyPath}.taken");
        }
        catch (SocketException failure)
        {
            throw new InputException($"commands cannot be taken at {settings.Listen}: {failure.Message}; choose another --link-listen");
        }
        finally
        {
            if (Link is null)
            {
                _album.PutBack();
            }
        }
    }

    public LinkEndpoint Link { get; }

    /// <summary>Where commands go, with the port that was given if 0 was asked for.</summary>
    public IPEndPoint Address => Link.Address;

    /// <summary>Once. It flies on the caller's thread, and writes the usual files.</summary>
    /// <param name="stop">See <see cref="RealtimeSimulator.Fly"/>.</param>
    public WrittenFlight Fly(SimulationOptions options, double speed, CancellationToken stop) => SimCommand.Fly(
        _sources, _mission, _folder, _album,
        log => new RealtimeSimulator(Link, speed) { Taken = _album.Offer }.Fly(_mission, options, log, stop));

    public void Dispose() => Link.Dispose();
}
