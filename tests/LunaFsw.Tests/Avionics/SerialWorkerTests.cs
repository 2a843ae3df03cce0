using System.Collections.Concurrent;
using LunaFsw.Avionics;
using LunaFsw.Avionics.Slow;
using LunaFsw.Devices.Linux;
using LunaFsw.Devices.Scanners;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;
using static LunaFsw.Benchmarks.Streams.ScannerPackets;

namespace LunaFsw.Tests.Avionics;

public sealed class SerialWorkerTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly ScriptedLine _line = new();
    private readonly SerialWorker _worker;
    private readonly SensorSuite _sensors;

    public SerialWorkerTests()
    {
        _worker = new(_line);
        _sensors = new([], null, null, null, TimeProvider.System, new Scanner(ScannerModel.Ld19, _worker)) { ScannerPort = _worker };
    }

    public void Dispose() => _worker.Dispose();

    [Fact]
    public void Bytes_pass_in_order_and_the_line_is_never_read_by_the_taker()
    {
        var (random, received) = (new Random(1), new byte[ByteRelay.MostBytes]);
        for (var round = 0; round < 40; round++)
        {
            var sent = new byte[random.Next(1, received.Length)];
            random.NextBytes(sent);
            _line.Deliver(sent);
            Assert.Equal(sent, received[.._worker.Read(received)]);
        }

        Assert.DoesNotContain(Environment.CurrentManagedThreadId, _line.Readers.Keys);
    }

    [Fact]
    public void After_a_stall_of_the_worker_old_echoes_do_not_pass_for_new_ones()
    {
        // A packet every 3 ms, whose range in centimetres is its time in milliseconds. From 0.3 s to 3 s the worker is held up.
        var (backlog, errorsMs) = (new List<byte>(), new List<double>());
        for (var timeMs = 3; timeMs < 3100; timeMs++)
        {
            backlog.AddRange(timeMs % 3 == 0 ? Ld19Packet(0, 0, [.. new int[11], timeMs * 10], timeMs) : []);
            if (timeMs is < 300 or >= 3000 && backlog.Count > 0)
            {
                _line.Deliver([.. backlog]);
                backlog.Clear();
            }

            errorsMs.AddRange(Read(timeMs + 2).Scan.ToArray().Select(echo => timeMs + 2 - echo.PositionM.X * 100 - echo.AgeUs / 1e3));
        }

        Assert.InRange(errorsMs.Count, 135, 145);
        Assert.All(errorsMs, errorMs => Assert.InRange(errorMs, -0.5, 0.5));
    }

    [Fact]
    public void A_lost_port_is_flagged_until_it_is_back_and_the_scanners_new_clock_is_followed_at_once()
    {
        Read(0);
        _line.Deliver(Ld19Packet(0, 0, [1000], timeMs: 29_000));
        Assert.Equal(HostTrouble.None, Read(1).Trouble);

        _line.Unplug();
        Assert.True(SpinWait.SpinUntil(() => _line.Attempts > 1, Patience));
        Assert.Equal([HostTrouble.ScannerPortLost, HostTrouble.ScannerPortLost], [Read(2).Trouble, Read(3).Trouble]);

        _line.Plug();
        Assert.True(SpinWait.SpinUntil(() => Read(5000).Trouble == HostTrouble.None, Patience));
        _line.Deliver(Ld19Packet(0, 0, [1000], timeMs: 5));
        Assert.Equal(1, Read(5001).Scan.Length);
    }

    [Fact]
    public void A_loss_that_falls_between_two_frames_is_still_told()
    {
        _line.Unplug();
        _line.Plug();
        _line.Deliver([0]);

        Assert.Equal([HostTrouble.ScannerPortLost, HostTrouble.None], [Read(0).Trouble, Read(100).Trouble]);
    }

    [Fact]
    public void A_defect_in_the_worker_is_a_lost_port_and_does_not_end_the_program()
    {
        _line.IsDefective = true;

        Assert.True(SpinWait.SpinUntil(() => Read(0).Trouble == HostTrouble.ScannerPortLost, Patience));
        Assert.Contains("A defect.", Assert.Single(_sensors.Problems));
    }

    private SensorFrame Read(int timeMs) => _sensors.Read(timeMs * 1000L, FlightCommand.None, HostTrouble.None);

    private sealed class ScriptedLine : ISerialLine
    {
        private volatile byte[]? _sent;
        private volatile bool _isOpen = true;
        private volatile bool _isPlugged = true;
        private volatile int _attempts;
        private int _taken;

        public ConcurrentDictionary<int, bool> Readers { get; } = [];

        public bool IsOpen => _isOpen;

        public bool IsDefective { get; set; }

        public int Attempts => _attempts;

        /// <summary>Returns once the worker has passed them on.</summary>
        public void Deliver(byte[] bytes)
        {
            _sent = bytes;
            Assert.True(SpinWait.SpinUntil(() => _sent is null, Patience));
        }

        public void Unplug()
        {
            (_isPlugged, _attempts) = (false, 0);
            Assert.True(SpinWait.SpinUntil(() => _attempts > 0, Patience));
        }

        public void Plug() => _isPlugged = true;

        public void Wait(int timeoutMs)
        {
            if (_taken > 0)
            {
                (_taken, _sent) = (0, null);
            }

            SpinWait.SpinUntil(() => _sent is not null || !_isPlugged, timeoutMs);
            _isOpen = IsDefective ? throw new InvalidOperationException("A defect.") : _isPlugged;
        }

        public int Read(Span<byte> buffer)
        {
            Readers[Environment.CurrentManagedThreadId] = true;
            var rest = _sent.AsSpan(_taken);
            var count = Math.Min(rest.Length, buffer.Length);
            rest[..count].CopyTo(buffer);
            _taken += count;
            return count;
        }

        public bool TryReopen()
        {
            _isOpen = _isPlugged;
            _attempts++;
            return _isOpen;
        }

        public void Dispose() => _isOpen = false;
    }
}
