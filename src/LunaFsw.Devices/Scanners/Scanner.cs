using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Devices.Scanners;

/// <summary>A spinning LiDAR, decoded on the control thread: each frame's echoes, thinned, with their ages.</summary>
internal sealed class Scanner : IScanner
{
    /// <summary>A packet that may have waited in the port for longer says nothing of the scanner's clock.</summary>
    private const int LongestWaitUs = 10_000;

    /// <summary>2³² over the golden ratio: its multiples spread evenly, and fall in step with no count of lasers.</summary>
    private const uint GoldenStep = 0x9E3779B9;

    private readonly IScannerFormat _format;
    private readonly PacketReader _packets;
    private readonly ScannerClock _clock;
    private readonly Echo[] _echoes;
    private readonly ScanPoint[] _points = new ScanPoint[ScanPoint.MostInFrame];
    private long _liveUntilUs = long.MinValue;
    private uint _phase;

    /// <param name="port">Must not block: a read returns 0 when nothing has arrived. The caller owns it.</param>
    public Scanner(IScannerFormat format, Stream port)
    {
        (_format, _packets, _clock) = (format, new(format, port), new(format.ClockWrapUs));
        _echoes = new Echo[PacketReader.MostPackets * format.MostPoints];
    }

    public Scanner(ScannerModel model, Stream port)
        : this(FormatOf(model), port)
    {
    }

    public bool IsHeard => _packets.Count > 0;

    public long Packets { get; private set; }

    public long BadPackets => _packets.BadPackets;

    public static IScannerFormat FormatOf(ScannerModel model) => model == ScannerModel.Ld19 ? new Ld19() : new Vlp16();

    public void ForgetClock() => _clock.Forget();

    public ReadOnlyMemory<ScanPoint> Read(long timeUs)
    {
        var isLive = timeUs <= _liveUntilUs;
        _liveUntilUs = _packets.Fill() ? timeUs + LongestWaitUs : _liveUntilUs;
        Packets += _packets.Count;
        for (var packet = 0; isLive && packet < _packets.Count; packet++)
        {
            _clock.Observe(_format.StampUs(_packets[packet]), timeUs - _format.TransitUs);
        }

        var count = 0;
        for (var packet = 0; packet < _packets.Count; packet++)
        {
            if (_clock.AgeUs(_format.StampUs(_packets[packet]), timeUs) is > -LongestWaitUs and <= ScanPoint.OldestUs and var ageUs)
            {
                count += Gather(_packets[packet], (int)Math.Max(ageUs, 0), _echoes.AsSpan(count));
            }
        }

        return _points.AsMemory(0, Thin(_echoes.AsSpan(0, count)));
    }

    /// <summary>The packet's usable echoes, with their ages counted to the frame.</summary>
    private int Gather(ReadOnlySpan<byte> packet, int packetAgeUs, Span<Echo> echoes)
    {
        var (kept, leastCounts) = (0, _format.LeastRangeCounts);
        foreach (var echo in echoes[.._format.FindEchoes(packet, echoes)])
        {
            if (echo.RangeCounts >= leastCounts && packetAgeUs + echo.AgeUs <= ScanPoint.OldestUs)
            {
                echoes[kept++] = echo with { AgeUs = packetAgeUs + echo.AgeUs };
            }
        }

        return kept;
    }

    /// <summary>One from each of equal runs. The place in the run moves on, or a full VLP-16 packet would give one laser only.</summary>
    private int Thin(ReadOnlySpan<Echo> echoes)
    {
        var count = Math.Min(echoes.Length, _points.Length);
        for (var run = 0; run < count; run++)
        {
            var (from, to) = (run * echoes.Length / count, (run + 1) * echoes.Length / count);
            _phase += GoldenStep;
            ref readonly var echo = ref echoes[from + (int)((long)_phase * (to - from) >> 32)];
            _points[run] = ScanPoint.Of(_format.PointM(echo), echo.AgeUs);
        }

        return count;
    }
}
