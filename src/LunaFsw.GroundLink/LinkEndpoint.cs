using System.Diagnostics;
using System.Net;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.GroundLink;

/// <summary>
/// The on-board end of the ground link. Its own thread has the socket, the parsing and the authentication, and meets the
/// control thread only at <see cref="Port"/>. It allocates only while the vehicle is safe.
/// </summary>
internal sealed class LinkEndpoint : IDisposable
{
    private const int BusyPatienceUs = 1000, IdlePatienceUs = 10_000;

    private static readonly TimeSpan TelemetryPeriod = TimeSpan.FromMilliseconds(100), BacklogPeriod = TimeSpan.FromMilliseconds(1);

    /// <summary>Longer than a ground waits before it asks again.</summary>
    private static readonly TimeSpan FetcherPatience = TimeSpan.FromSeconds(2.5), LongestLinger = TimeSpan.FromMinutes(2);

    private readonly LinkSocket _socket;
    private readonly ReplayCounter _replay;
    private readonly FlightFileSource _files;
    private readonly PictureFileSource _pictures;
    private readonly Downlink _downlink;
    private readonly CommandDispatcher _dispatcher;
    private readonly FlightFolder? _missions;
    private readonly Func<string, Verdict>? _loadMission;
    private readonly Thread _thread;
    private volatile bool _isStopping;
    private long _allocatedBytes;

    /// <param name="folder">The flight's own, from which files and pictures are served.</param>
    /// <param name="counterPath">Where the replay counter is kept, if there is a key.</param>
    /// <param name="loadMission">Given a file of the missions folder, on the link's thread. If it accepts, it must end the run.</param>
    /// <exception cref="InputException">The key or the counter is bad or missing.</exception>
    /// <exception cref="System.Net.Sockets.SocketException">The address cannot be listened on.</exception>
    public LinkEndpoint(
        LinkSettings settings, MissionSources sources, string folder, string counterPath, Func<string, Verdict>? loadMission = null)
    {
        var key = settings.KeyPath is { } keyPath ? LinkKey.Read(keyPath) : null;
        LinkKey.RequireOffLoopback(key, settings.Listen.Address);
        _socket = new(settings);
        try
        {
            _replay = new(key is null ? null : counterPath);
        }
        catch (InputException)
        {
            _socket.Dispose();
            throw;
        }

        (_missions, _loadMission) = (settings.MissionsFolder is { } missions ? new(missions, settings.KeyPath) : null, loadMission);
        _files = new(new(folder, settings.KeyPath), sources);
        _pictures = new(PictureStore.Of(folder));
        _downlink = new(Port, _socket, _files, _pictures);
        _dispatcher = new(Port, _socket, _downlink, key, _replay, Serve);
        Address = _socket.Address;
        WarmUp(key);
        _thread = new(Run) { Name = "ground-link", IsBackground = true };
        _thread.Start();
    }

    public LinkPort Port { get; } = new();

    public IPEndPoint Address { get; }

    /// <summary>For a simulated radio.</summary>
    public bool IsCut { get => _socket.IsCut; set => _socket.IsCut = value; }

    /// <summary>By the link's thread, up to its last telemetry.</summary>
    public long AllocatedBytes => Volatile.Read(ref _allocatedBytes);

    /// <summary>What ended the link's thread. The flight goes on without it.</summary>
    public Exception? Failure { get; private set; }

    private bool MayAllocate => Port.IsClosed || (Port.Mode == FlightMode.Safe && !_dispatcher.IsWaiting);

    /// <summary>After the last frame: returns once the ground has stopped fetching pictures, or at once if there are none.</summary>
    public void WaitWhilePicturesGoDown(CancellationToken stop)
    {
        for (var (reads, startedAt) = (-1, Stopwatch.GetTimestamp()); reads != _pictures.Reads && _pictures.ExpectsAny;)
        {
            reads = _pictures.Reads;
            if (stop.WaitHandle.WaitOne(FetcherPatience) || Stopwatch.GetElapsedTime(startedAt) > LongestLinger)
            {
                return;
            }
        }
    }

    /// <summary>After the last frame.</summary>
    public void Dispose()
    {
        Port.Close();
        _isStopping = true;
        _thread.Join();
        _files.Dispose();
        _pictures.Dispose();
        _replay.Dispose();
        _socket.Dispose();
    }

    /// <summary>The codecs build their tables at first use, which must not be in flight.</summary>
    private static void WarmUp(LinkKey? key)
    {
        Span<byte> packet = stackalloc byte[CommandCodec.MaxBytes];
        CommandCodec.TryParse(packet[..CommandCodec.Sign(new(CommandKind.Safe), 0, key, packet)], key, out _, out _, out _);
    }

    private void Run()
    {
        try
        {
            var (sender, startedAt) = (_socket.NewAddress(), Stopwatch.GetTimestamp());
            for (TimeSpan telemetryDue = default, backlogDue = default; !_isStopping;)
            {
                var isBusy = _dispatcher.IsWaiting || _downlink.HasBacklog;
                if (_socket.TryReceive(isBusy ? BusyPatienceUs : IdlePatienceUs, sender, out var datagram))
                {
                    _dispatcher.Receive(datagram, sender);
                }

                _dispatcher.HearCore();
                var now = Stopwatch.GetElapsedTime(startedAt);
                if (now >= backlogDue)
                {
                    backlogDue = now + BacklogPeriod;
                    _downlink.SendBacklog();
                }

                if (now >= telemetryDue)
                {
                    telemetryDue = now - telemetryDue < TelemetryPeriod ? telemetryDue + TelemetryPeriod : now + TelemetryPeriod;
                    Report();
                }
            }

            _dispatcher.HearCore();
            _downlink.SendBacklog();
            Report();
        }
        catch (Exception failure)
        {
            // Of any kind: one that escaped the thread would end the process in mid-air.
            Failure = failure;
        }
    }

    private void Report()
    {
        if (MayAllocate)
        {
            _socket.FindRoute();
        }

        _dispatcher.BeginPeriod();
        Volatile.Write(ref _allocatedBytes, GC.GetAllocatedBytesForCurrentThread());
        _downlink.SendTelemetry(_replay.Highest, _dispatcher.Counts);
    }

    private Verdict Serve(LinkCommand command, ulong counter, SocketAddress sender)
    {
        switch (command.Kind)
        {
            case CommandKind.ResendEvents:
                _downlink.ResendEvents(command.From);
                return Verdict.Accepted;
            case CommandKind.FetchFile:
                return _downlink.Fetch(command, counter, sender, MayAllocate);
            default:
                return MayAllocate && !Port.IsClosed && !Port.HasFlown ? Load(command.Name) : Verdict.WrongMode;
        }
    }

    private Verdict Load(LinkName name)
    {
        try
        {
            var verdict = _missions is null || _loadMission is null ? Verdict.Refused
                : _missions.Find(name) is { Length: > 0 } file ? _loadMission(file.FullName)
                : Verdict.NoSuchFile;
            if (verdict == Verdict.Accepted)
            {
                Port.Close();
            }

            return verdict;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return Verdict.NoSuchFile;
        }
    }
}
