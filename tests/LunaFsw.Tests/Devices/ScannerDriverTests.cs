using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.Sockets;
using CsCheck;
using LunaFsw.Devices;
using LunaFsw.Devices.Scanners;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.RigLink.Connectors;
using LunaFsw.Signals;
using static LunaFsw.Benchmarks.Streams.ScannerPackets;

namespace LunaFsw.Tests.Devices;

public sealed class ScannerDriverTests
{
    private const double FiringUs = 55.296, PacketUs = 24 * FiringUs;
    private const long HourUs = 3_600_000_000;

    [Fact]
    public void A_full_VLP_16_is_thinned_evenly_over_lasers_and_bearings()
    {
        var frames = new Bench { Echoes = 384 }.Run(1000);

        var points = frames.SelectMany(frame => frame.Scan).Select(echo => echo.PositionM).ToList();
        var lasers = points.CountBy(point => Math.Round(Math.Asin(point.Z / point.Length) * Units.DegPerRad)).ToList();
        var sectors = points.CountBy(point => (Math.Floor(Math.Atan2(point.Y, point.X) * Units.DegPerRad / 10) + 36) % 36).ToList();
        Assert.All(frames, frame => Assert.Equal(frame.IsHeard ? ScanPoint.MostInFrame : 0, frame.Scan.Length));
        Assert.Equal((16, 36), (lasers.Count, sectors.Count));
        Assert.All(lasers, laser => Assert.InRange(laser.Value * 16.0 / points.Count, 0.95, 1.05));
        Assert.All(sectors, sector => Assert.InRange(sector.Value * 36.0 / points.Count, 0.9, 1.1));
    }

    [Fact]
    public void An_early_VLP_16_loses_only_its_first_packet_and_an_HDL_32E_is_never_heard()
    {
        var (late, early) = (new Bench().Run(200), new Bench { Product = 0x21, Clock = us => HourUs - 100_000 + us }.Run(200));
        var hdl32E = new Bench { Product = 0x21, Clock = us => us * 552.96 / PacketUs }.Run(200);

        Assert.Equal(late.SelectMany(Points).Skip(1), early.SelectMany(Points));
        Assert.DoesNotContain(hdl32E, frame => frame.IsHeard);

        static IEnumerable<Vec3> Points(Frame frame) => frame.Scan.Select(echo => echo.PositionM);
    }

    [Fact]
    public void A_sparse_packet_gets_through_whole_but_for_echoes_too_near()
    {
        Assert.All(new Bench { Echoes = 24 }.Run(50), frame => Assert.Equal(frame.IsHeard ? 24 : 0, frame.Scan.Length));

        var near = new Bench { RangeCounts = 199 }.Run(50);
        Assert.Equal((37, 0), (near.Count(frame => frame.IsHeard), near.Sum(frame => frame.Scan.Length)));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(HourUs - 2_000_000, 100)]
    [InlineData(12_345_678, -100)]
    public void Ages_are_true_through_jitter_drift_and_the_top_of_the_hour(long startUs, double driftPpm)
    {
        var bench = new Bench { Clock = us => startUs + us * (1 + driftPpm / 1e6), JitterUs = 1500 };
        bench.Run(500);

        var errorsUs = bench.Run(10_000).SelectMany(AgeErrorsUs).ToList();

        Assert.InRange(errorsUs.Count, 7530, 7540);
        Assert.All(errorsUs, errorUs => Assert.InRange(errorUs, -400, 60));
    }

    [Theory]
    [InlineData(-500_000_000, 10)]
    [InlineData(500_000_000, 10)]
    [InlineData(-8000, 400)]
    public void A_clock_that_restarts_or_is_set_is_followed(double stepUs, int settlingMs)
    {
        var bench = new Bench { Clock = us => 600_000_000 + us + (us > 300_000 ? stepUs : 0) };
        bench.Run(300 + settlingMs);

        var errorsUs = bench.Run(100).SelectMany(AgeErrorsUs).ToList();

        Assert.InRange(errorsUs.Count, 75, 76);
        Assert.All(errorsUs, errorUs => Assert.InRange(errorUs, -200, 10));
    }

    [Theory]
    [InlineData(300, 15)]
    [InlineData(300, 60)]
    [InlineData(300, 2000)]
    [InlineData(0, 2000)]
    public void A_backlog_is_flushed_in_three_frames_and_gives_no_stale_echo(int beforeMs, int stallMs)
    {
        var bench = new Bench();
        bench.Run(beforeMs);
        bench.Run(stallMs, isStalled: true);

        var frames = bench.Run(10);

        Assert.All(frames.SelectMany(AgeErrorsUs), errorUs => Assert.InRange(errorUs, beforeMs > 0 ? -50 : -1000, 10));
        Assert.All(frames.SelectMany(frame => frame.Scan), echo => Assert.InRange(echo.AgeUs, 0, ScanPoint.OldestUs));
        Assert.All(frames[3..], frame => Assert.Equal(frame.IsHeard ? 1 : 0, frame.Scan.Length));
        Assert.InRange(frames[..3].Sum(frame => frame.Scan.Length), stallMs < 100 ? 12 : 0, stallMs < 100 ? 17 : 3);
    }

    [Fact]
    public void An_LD19_is_found_after_any_noise_and_in_any_pieces() => Gen.Select(Gen.Byte.Array[0, 500], Gen.Int[20, 200]).Check(
        given =>
        {
            var (noise, pieceBytes) = given;
            var (port, timeUs, echoes) = (new SerialInbox(), 0L, 0);
            var (scanner, packet) = (new Scanner(ScannerModel.Ld19, port), Ld19Packet(0, 880, [19, .. Enumerable.Repeat(2000, 11)]));
            scanner.Read(timeUs);
            foreach (var piece in noise.Concat(packet[..30]).Concat(packet).Concat(noise).Concat(packet).Chunk(pieceBytes))
            {
                port.Deliver(piece);
                echoes += scanner.Read(timeUs += 100).Length;
            }

            Assert.Equal(22, echoes);
        });

    [Fact]
    public void An_LD19s_ages_count_its_line_and_its_firings_across_its_clocks_wrap()
    {
        var port = new SerialInbox();
        var scanner = new Scanner(ScannerModel.Ld19, port);
        scanner.Read(0);
        int[] Ages(int stampMs, long timeUs)
        {
            port.Deliver(Ld19Packet(0, 880, [.. Enumerable.Repeat(2000, 12)], stampMs));
            return [.. scanner.Read(timeUs).ToArray().Select(echo => (int)echo.AgeUs)];
        }

        var (prompt, late) = (Ages(29_999, 1000), Ages(2, 9000));

        Assert.Equal((2039 + 2444, 2039), (prompt[0], prompt[^1]));
        Assert.Equal(prompt.Select(ageUs => ageUs + 5000), late);
    }

    [Fact]
    public void A_port_that_fails_is_a_silent_scanner()
    {
        var port = new MemoryStream();
        port.Dispose();

        Assert.All(
            Enum.GetValues<ScannerModel>().Select(model => new Scanner(model, port)),
            scanner => Assert.Equal((0, false), (scanner.Read(0).Length, scanner.IsHeard)));
    }

    [Fact]
    public void Over_UDP_only_whole_packets_are_heard_and_nothing_allocates()
    {
        using var port = UdpSource.Open(new(IPAddress.Loopback, 0));
        using var sender = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
        var (scanner, packet) = (new Scanner(ScannerModel.Vlp16, port), Vlp16Packet(0, isDual: false));
        Put(packet, 4, 5000);
        sender.Connect(port.Address);
        scanner.Read(0);
        Array.ForEach<byte[]>([packet[..512], [.. packet, .. packet], packet], datagram => sender.Send(datagram));

        var (before, echoes) = (GC.GetAllocatedBytesForCurrentThread(), 0);
        for (var tries = 0; tries < 1_000_000 && !scanner.IsHeard; tries++)
        {
            echoes += scanner.Read(1000).Length;
        }

        Assert.Equal((0, 1), (GC.GetAllocatedBytesForCurrentThread() - before, echoes));
        Assert.Contains($"Cannot listen on UDP {port.Address}", Assert.Throws<DeviceException>(() => UdpSource.Open(port.Address)).Message);
    }

    /// <summary>The bench's head turns 3.6° a millisecond, so an echo's bearing says when, in its turn, it was measured.</summary>
    private static IEnumerable<double> AgeErrorsUs(Frame frame) =>
        from echo in frame.Scan
        let firedUs = -Math.Atan2(echo.Y, echo.X) / Math.Tau * 100_000
        select Math.IEEERemainder(echo.AgeUs - (frame.TimeUs - firedUs), 100_000);

    private sealed record Frame(long TimeUs, bool IsHeard, ScanPoint[] Scan);

    /// <summary>A VLP-16 in a round room, at ten turns a second.</summary>
    [SuppressMessage("Design", "CA1001", Justification = "The port holds nothing but memory.")]
    private sealed class Bench
    {
        private readonly DatagramInbox _port = new();
        private readonly Scanner _scanner;
        private readonly Random _jitter = new(1);
        private long _nowUs;
        private int _packets;
        private double _dueUs = PacketUs;

        public Bench() => _scanner = new(ScannerModel.Vlp16, _port);

        public int Echoes { get; init; } = 1;

        public int RangeCounts { get; init; } = 25_000;

        public byte Product { get; init; } = 0x22;

        public double JitterUs { get; init; }

        public Func<double, double> Clock { get; init; } = us => us;

        public List<Frame> Run(int frames, bool isStalled = false)
        {
            List<Frame> run = [];
            for (var frame = 0; frame < frames; frame++)
            {
                for (_nowUs += 1000; _dueUs <= _nowUs; _dueUs = (++_packets + 1) * PacketUs + _jitter.NextDouble() * JitterUs)
                {
                    _port.Deliver(Packet());
                }

                if (!isStalled)
                {
                    var scan = _scanner.Read(_nowUs).ToArray();
                    run.Add(new(_nowUs, _scanner.IsHeard, scan));
                }
            }

            return run;
        }

        private byte[] Packet()
        {
            var packet = Vlp16Packet((int)(_packets * PacketUs * 0.36) % 36_000, isDual: false);
            BinaryPrimitives.WriteUInt32LittleEndian(packet.AsSpan(1200), (uint)((long)Clock(_packets * PacketUs) % HourUs));
            packet[^1] = Product;
            for (var echo = 0; echo < Echoes; echo++)
            {
                var slot = (_packets * 37 + echo * 384 / Echoes) % 384;
                Put(packet, slot / 32 * 100 + 4 + slot % 32 * 3, RangeCounts);
            }

            return packet;
        }
    }
}
