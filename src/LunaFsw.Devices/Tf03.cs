using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>A Benewake TF03, TF-Luna or TFmini laser altimeter, as it leaves the factory: 115200 8N1, 100 frames a second.</summary>
/// <param name="port">Must not block: a read returns 0 when nothing has arrived. The caller owns it.</param>
internal sealed class Tf03(Stream port, BenewakeModel model = BenewakeModel.Tf03) : IAltimeter
{
    /// <summary>Bounds the cost of a call. It is more than half a second of the sensor's output.</summary>
    public const int MaxBytesPerRead = 512;

    private readonly Tf03Parser _parser = new(model);
    private readonly byte[] _buffer = new byte[MaxBytesPerRead];

    public long Frames { get; private set; }

    public long BadFrames => _parser.BadFrames;

    /// <summary>The newest whole frame since the last call. Missing while a backlog lasts, since those frames are old.</summary>
    public RangeSample Read()
    {
        RangeSample newest = default;
        try
        {
            for (var budget = MaxBytesPerRead; budget > 0;)
            {
                var count = port.Read(_buffer.AsSpan(0, budget));
                if (count == 0)
                {
                    return newest;
                }

                budget -= count;
                Parse(_buffer.AsSpan(0, count), ref newest);
            }

            return default;
        }
        catch (IOException)
        {
            // An unplugged adapter is a silent sensor, which the flight software has an answer to.
            return newest;
        }
    }

    private void Parse(ReadOnlySpan<byte> bytes, ref RangeSample newest)
    {
        foreach (var next in bytes)
        {
            if (_parser.Push(next, out var sample))
            {
                (newest, Frames) = (sample, Frames + 1);
            }
        }
    }
}
