using System.Runtime.CompilerServices;
using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>
/// Finds a Benewake altimeter's frames in a byte stream: 59 59, distance in cm, strength, two spare bytes, checksum.
/// It tests the last nine bytes at every byte, so a broken frame does not take the next one with it.
/// </summary>
internal sealed class Tf03Parser(BenewakeModel model = BenewakeModel.Tf03)
{
    private const int FrameBytes = 9;
    private const byte Header = 0x59;

    /// <summary>A TF-Luna's or TFmini's distance is unreliable if the echo is weaker, or if it blinds the receiver.</summary>
    private const int LeastStrength = 100, OverexposedStrength = 65535;

    /// <summary>The eight bytes before the newest, the oldest in the low byte.</summary>
    private ulong _window;
    private long _bytesSinceFrame;

    /// <summary>What has come since the last frame starts as a frame should.</summary>
    private bool _inStep = true;

    /// <summary>How often a frame's worth of bytes has passed without a good frame.</summary>
    public long BadFrames { get; private set; }

    /// <returns>Whether this byte ends a good frame.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Push(byte next, out RangeSample sample)
    {
        var before = _window;
        _window = before >> 8 | (ulong)next << 56;
        if (++_bytesSinceFrame <= 2 && next != Header)
        {
            _inStep = false;
        }

        // One broken frame in 256 passes its checksum with bytes of the next. So a frame may overlap the last one,
        // but only once the stream is seen to be out of step: in a clean stream, data never passes for a header.
        if ((ushort)before == (Header << 8 | Header) && (_bytesSinceFrame >= FrameBytes || !_inStep) && Sum(before) == next)
        {
            (_bytesSinceFrame, _inStep) = (0, true);
            var (distanceCm, strength) = ((ushort)(before >> 16), (ushort)(before >> 32));
            sample = IsEcho(distanceCm, strength) ? new(RangeStatus.Valid, distanceCm / 100.0) : new(RangeStatus.NoReturn, 0);
            return true;
        }

        if (_bytesSinceFrame % FrameBytes == 0)
        {
            BadFrames++;
        }

        sample = default;
        return false;
    }

    /// <summary>The TF03's older firmware leaves the strength unused.</summary>
    private bool IsEcho(int distanceCm, int strength) =>
        distanceCm > 0 && distanceCm <= model.FarthestCm()
        && (model == BenewakeModel.Tf03 || strength is >= LeastStrength and not OverexposedStrength);

    private static byte Sum(ulong bytes)
    {
        byte sum = 0;
        for (; bytes != 0; bytes >>= 8)
        {
            sum += (byte)bytes;
        }

        return sum;
    }
}
